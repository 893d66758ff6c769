using RadioTools.Dpa;

namespace RadioTools.Simulators;

// What a script can set and see of a device's code.
internal sealed partial class Transceiver
{
    private SimulatedHandler _nextHandler = new(HwpidVersion: 1);
    private int? _nextVersion;
    private bool _isNextPluginAHandler;

    private string HandlerState =>
        (IsHandlerFound, _isHandlerEnabled) switch
        {
            _ when IsHung => "Hung",
            (true, true) => "Running",
            (true, false) => "Off",
            (false, true) => "Missing",
            (false, false) => "None",
        };

    public Controls WithCodeControls(Controls controls)
    {
        void AddFlag(string name, Action<bool> set) => controls[name] = value => set(Values.ToBoolean(value, name));
        void AddWord(string name, Action<int> set) =>
            controls[name] = value => set(Values.ToInteger(value, name, 0, 0xFFFF));

        controls["Handler"] = Program;
        controls["NextDpaVersion"] = value => _nextVersion = Firmware.ParseVersion(value);
        AddFlag("NextCodeHangs", hangs => _nextHandler = _nextHandler with { Hangs = hangs });
        AddWord("NextHwpid", hwpid => _nextHandler = _nextHandler with { Hwpid = hwpid });
        AddWord("NextHwpidVersion", version => _nextHandler = _nextHandler with { HwpidVersion = version });
        AddWord("Hwpid", BecomeProduct);
        AddWord("HwpidVersion", version => RunHandler((_handler ?? new()) with { HwpidVersion = version }));
        AddFlag("NextPluginIsHandler", isHandler => _isNextPluginAHandler = isHandler);
        AddFlag("WornEeeprom", isWorn => Peripherals.IsExternalWorn = isWorn);
        return WithQuirkControls(controls);
    }

    public Arguments WithCodeState(Arguments state)
    {
        state["Handler"] = HandlerState;
        state["Loads"] = Loads;
        state["LoadedImage"] = LoadedImage is null ? null : HexText.Format(LoadedImage, "");
        state["EeepromWrites"] = Peripherals.ExternalWrites;
        state["ScriptError"] = Scripts.LastError;
        return state;
    }

    /// <summary>Its next handler is that product's too, unless a script has said otherwise.</summary>
    private void BecomeProduct(int hwpid)
    {
        var keepsProduct = _nextHandler.Hwpid is null || _nextHandler.Hwpid == _handler?.Hwpid;
        _nextHandler = keepsProduct ? _nextHandler with { Hwpid = hwpid } : _nextHandler;
        RunHandler((_handler ?? new()) with { Hwpid = hwpid });
    }

    private void RunHandler(SimulatedHandler handler)
    {
        _handler = handler;
        _isHandlerEnabled = _hasHadHandler = true;
        Preset(DpaConfiguration.CustomHandler, true);
    }

    /// <summary>Sets the handler's state as a programmer would, which also brings a hung device back.</summary>
    private void Program(object? value)
    {
        var (isPresent, isEnabled) = Values.Format(value).ToUpperInvariant() switch
        {
            "RUNNING" => (true, true),
            "OFF" => (true, false),
            "MISSING" => (false, true),
            "NONE" => (false, false),
            _ => throw Values.Refuse(value, "Handler", "Running, Off, Missing or None"),
        };
        _handler = isPresent ? new() : null;
        _hasHadHandler = true;
        _isFlashRuined = false;
        Stored.Set(DpaConfiguration.Setting(DpaConfiguration.CustomHandler), isEnabled);
        PowerCycle();
    }
}

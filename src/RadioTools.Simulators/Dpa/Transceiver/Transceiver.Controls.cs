using RadioTools.Dpa;

namespace RadioTools.Simulators;

// What a script can set on a device, and what it sees of it.
internal sealed partial class Transceiver
{
    private string Model =>
        Address switch
        {
            _ when IsCoordinator => "Coordinator",
            null => "Unbonded node",
            DpaAddress.Temporary => "Prebonded node",
            _ => "Node",
        };

    private StandardPeripherals Sensors =>
        Standards ?? throw RadioException.Argument("Only nodes from DPA 3.00 have standard sensors.");

    public Controls Controls() => WithBeamingControls(OwnControls());

    private Controls OwnControls() =>
        WithCodeControls(
            new()
            {
                ["Temperature"] = value => Temperature = value is null ? null : Degrees(value),
                ["SupplyVoltage"] = value => Voltage = Volts(value),
                ["Rssi"] = value => Rssi = Values.ToInteger(value, "Rssi", -129, -3),
                ["Reachable"] = value => IsReachable = Values.ToBoolean(value, "Reachable"),
                ["Power"] = value => SetPower(Values.ToBoolean(value, "Power")),
                ["PowerCut"] = WhenTrue("PowerCut", PowerCycle),
                ["RfDefaults"] = WhenTrue("RfDefaults", SetRfDefaults),
                ["DpaVersion"] = value => Upload(Firmware.ParseVersion(value)),
                ["Sensors"] = value => Sensors.SetSensors(value),
                ["SensorDelayMs"] = value => Sensors.DelayMs = Values.ToInteger(value, "SensorDelayMs", 0, 20000),
                ["Peripheral"] = AddScript,
                ["Noise"] = SetNoise,
                ["Address"] = TakeAddress,
                ["StoredModuleId"] = StoreModuleId,
                ["ForgetRoute"] = WhenTrue("ForgetRoute", ForgetRoute),
            }
        );

    public RadioSimulatedDevice Describe()
    {
        var hasCode = Address is null && Has(DpaFeature.SmartConnect);
        var state = new Arguments
        {
            ["ModuleId"] = ModuleId,
            ["DpaVersion"] = DpaVersions.Format(Version),
            ["Code"] = hasCode ? new IqrfCode(ModuleId, Ibk, Hwpid).Encode() : null,
            ["Collisions"] = IsCoordinator ? Network.Collisions : null,
            ["FrcRounds"] = IsCoordinator ? Network.Frc.Rounds : null,
            ["AirTimeMs"] = IsCoordinator ? Network.AirTimeMs : null,
            ["Reachable"] = IsReachable,
            ["Power"] = IsPowered,
            ["Beaming"] = IsBeaming,
            ["Restarts"] = Restarts,
            ["Channel"] = Channel,
            ["StoredChannel"] = Stored.Get(ChannelSetting),
            ["TxPower"] = Running.Get(DpaConfiguration.Setting("TxPower")),
            ["StoredTxPower"] = Stored.Get(DpaConfiguration.Setting("TxPower")),
            ["RxFilter"] = Running.Get(DpaConfiguration.Setting("RxFilter")),
            ["StoredRxFilter"] = Stored.Get(DpaConfiguration.Setting("RxFilter")),
            ["Temperature"] = Temperature,
            ["RedLed"] = Peripherals.Leds[0],
            ["GreenLed"] = Peripherals.Leds[1],
        };
        return new(Target, Model, WithCodeState(state));
    }

    private static Action<object?> WhenTrue(string name, Action action) =>
        value =>
        {
            if (Values.ToBoolean(value, name))
            {
                action();
            }
        };

    private static double Degrees(object value) =>
        Values.ToReal(value, "Temperature") is >= -127 and < 127 and var degrees
            ? degrees
            : throw Values.Refuse(value, "Temperature", "-127 to 126");

    private static double Volts(object? value) =>
        Values.ToReal(value, "SupplyVoltage") is >= 2.1 and <= 4 and var volts
            ? volts
            : throw Values.Refuse(value, "SupplyVoltage", "2.1 to 4");

    /// <summary>The coordinator is not told, as after a bond that was removed at its end only.</summary>
    private void TakeAddress(object? value)
    {
        if (IsCoordinator)
        {
            throw RadioException.Argument("Address is for a node. Name one with -Target.");
        }

        var isTemporary = Values.AsInteger(value) == DpaAddress.Temporary;
        Join(isTemporary ? DpaAddress.Temporary : Values.ToInteger(value, "Address", 1, DpaAddress.LastNode));
        Vrn = 0;
    }

    private void StoreModuleId(object? value) =>
        Network.Tables.ModuleIds[BondedAddress("StoredModuleId")] = DpaFields.ModuleIdOf(
            DpaFields.ModuleIdBytes(value)
        );

    private void ForgetRoute()
    {
        Network.Tables.Routes.Remove(BondedAddress("ForgetRoute"));
        Vrn = 0;
    }

    private int BondedAddress(string control) =>
        Network.Bonds.Has(Address)
            ? Address!.Value
            : throw RadioException.Argument($"{control} is for a bonded node. Name one with -Target.");

    private void Upload(int version)
    {
        Version = version;
        PowerCycle();
    }

    private void AddScript(object? value)
    {
        if (value is not HandlerScript script)
        {
            throw RadioException.Argument("Give a user peripheral with -Peripheral and -ScriptBlock.");
        }

        Scripts.Add(script);
    }
}

using RadioTools.Dpa;

namespace RadioTools.Simulators;

// Power and start-up, and the stored configuration that a start puts in force.
internal sealed partial class Transceiver
{
    public const int FactoryChannel = 52;

    private const int StartMs = 300;
    private const int RfpgmMs = 60000;

    private static readonly DpaSetting ChannelSetting = DpaConfiguration.Setting(DpaConfiguration.Channel);

    /// <summary>What the configuration commands read and write.</summary>
    public DpaConfiguration Stored { get; }

    /// <summary>What the device goes by.</summary>
    public DpaConfiguration Running { get; }

    /// <summary>The channel that it listens on.</summary>
    public int Channel => Running.Bytes[ChannelSetting.Address];

    public bool IsPowered { get; private set; } = true;

    public int Restarts { get; private set; }

    public double DeafUntil { get; set; }

    public bool IsListening => IsPowered && !IsHung && !IsBeaming && Network.Clock.EventTime >= DeafUntil;

    /// <summary>The device's pending work, which a power cut calls off.</summary>
    public Timers Timers => field ??= new(Network.Clock);

    /// <summary>Set on the device that has an interface.</summary>
    public Action? Started { get; set; }

    public bool IsOn(string setting) => Running.Get(DpaConfiguration.Setting(setting)) is true;

    /// <summary>Stores a setting and puts it in force, as if the device had started with it.</summary>
    public void Preset(string name, object value)
    {
        Stored.Set(DpaConfiguration.Setting(name), value);
        Apply(DpaConfiguration.Setting(name));
    }

    /// <summary>Puts one stored setting in force.</summary>
    public void Apply(DpaSetting setting)
    {
        var others = Running.Bytes[setting.Address] & ~setting.Mask;
        Running.Bytes[setting.Address] = (byte)(others | (Stored.Bytes[setting.Address] & setting.Mask));
    }

    public void SetPower(bool isOn)
    {
        if (isOn == IsPowered)
        {
            return;
        }

        IsPowered = isOn;
        if (isOn)
        {
            Reset();
        }
        else
        {
            Timers.Cancel();
        }
    }

    public void PowerCycle()
    {
        SetPower(false);
        SetPower(true);
    }

    private void Restart() => Start(StartMs);

    /// <summary>Unlike a restart, a reset waits for an upload first where it is configured to.</summary>
    private void Reset() => ResetAfter(0);

    private void ResetAfter(int busyMs)
    {
        var waitsForUpload = Stored.Get(DpaConfiguration.Setting("RfpgmAfterReset")) is true;
        Start(busyMs + (waitsForUpload ? RfpgmMs : StartMs));
    }

    private void Start(int startMs)
    {
        Restarts++;
        EndRun();
        DeafUntil = Network.Clock.EventTime + startMs;
        Stored.Bytes.CopyTo(Running.Bytes, 0);
        ResumeMembership();
        Peripherals.Reset();
        StartHandler();
        if (IsCoordinator)
        {
            Network.ResetParameters();
        }

        Timers.Schedule(startMs, () =>
        {
            if (!IsHung)
            {
                RunStartupScripts();
                Started?.Invoke();
            }
        });
    }

    private void RunStartupScripts()
    {
        if (IsOn("IoSetup"))
        {
            RunAll(Peripherals.StartupScript(isIoSetup: true));
        }

        if (IsOn("Autoexec") && Has(DpaFeature.Autoexec))
        {
            RunAll(Peripherals.StartupScript(isIoSetup: false));
        }
    }

    /// <param name="entries">Address, value and, where the version has one, a mask.</param>
    private Outcome Configure(IEnumerable<byte[]> entries)
    {
        foreach (var entry in entries.Where(_ => Network.Host.Defect != "IgnoresWrites"))
        {
            var mask = entry.Length > 2 ? entry[2] : 0xFF;
            Stored.Bytes[entry[0]] = (byte)((Stored.Bytes[entry[0]] & ~mask) | (entry[1] & mask));
        }

        // The response still goes out on the old channel.
        return Outcome.After(ApplyInstantSettings);
    }

    private void ApplyInstantSettings()
    {
        foreach (var setting in DpaConfiguration.Settings.Where(setting => !setting.NeedsRestart(Version)))
        {
            Apply(setting);
        }
    }

    private DpaConfiguration FactoryConfiguration()
    {
        const byte thermometerAndEeepromFitted = 0x30;
        var image = new byte[DpaConfiguration.Hardware + 1];
        image[1] = 0xFC;
        image[2] = IsCoordinator ? (byte)0x26 : (byte)0x1F;
        image[DpaConfiguration.Rfpgm] = 0xC3;
        image[DpaConfiguration.Hardware] = Has(DpaFeature.HardwareFlags) ? thermometerAndEeepromFitted : (byte)0;

        var configuration = new DpaConfiguration(image);
        void Set(string name, object value) => configuration.Set(DpaConfiguration.Setting(name), value);
        Set(DpaConfiguration.Channel, FactoryChannel);
        Set("ChannelB", 2);
        Set("TxPower", 7);
        Set("LpRxTimeout", 6);
        Set(SettingDefinition.BaudRate, 57600);
        Set(DpaConfiguration.CustomHandler, Standards is not null);
        Set("StdAndLpNetwork", Network.Plan.IsLowPower && Has(DpaFeature.NetworkType));
        return configuration;
    }
}

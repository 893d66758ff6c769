using RadioTools.Dpa;

namespace RadioTools.Simulators;

/// <summary>A simulated coordinator or node: its identity, and which peripheral takes a request.</summary>
internal sealed partial class Transceiver
{
    private const int FirstUserPeripheral = 0x20;

    private readonly StandardPeripherals _standards;
    private readonly int _index;

    /// <param name="index">0 for the coordinator. It decides the node's equipment and readings.</param>
    public Transceiver(SimulatedNetwork network, int version, string moduleId, int index)
    {
        Network = network;
        Version = version;
        ModuleId = moduleId;
        _index = index;
        Temperature = 21.5 + (index * 7 % 11 * 0.5) - (index % 4);
        Rssi = IsCoordinator ? null : -48 - (index * 13 % 37);
        Voltage = 261.12 / (127 - (IsCoordinator ? 0x31 : 0x28 + (index % 7)));
        Scripts = new ScriptedHandler(this);
        Peripherals = new EmbeddedPeripherals(this);
        _standards = new StandardPeripherals(this, index);
        _handler = CanHaveStandards ? new() : null;
        _isHandlerEnabled = _hasHadHandler = CanHaveStandards;
        Stored = FactoryConfiguration();
        Running = new(Stored.Bytes.Slice(0));
        Peripherals.Reset();
    }

    public SimulatedNetwork Network { get; }

    public int Version { get; private set; }

    public string ModuleId { get; }

    public bool IsCoordinator => _index == 0;

    public bool IsSeriesG => Network.Plan.IsSeriesG && Has(DpaFeature.SeriesG);

    public int Hwpid => RunningHandler?.Hwpid ?? FactoryHwpid;

    public byte[] Ibk
    {
        get
        {
            var id = DpaFields.ModuleIdBytes(ModuleId);
            return [.. Enumerable.Range(0, 16).Select(at => (byte)((id[at % 4] * 31) + (at * 57) + 11))];
        }
    }

    public string Target => Address is null or DpaAddress.Temporary ? ModuleId : Values.Format(Address);

    /// <summary>How many routers a packet needs to reach it.</summary>
    public int Zone { get; init; }

    public bool IsReachable { get; set; } = true;

    public double? Temperature { get; private set; }

    public int? Rssi { get; set; }

    public double Voltage { get; private set; }

    public EmbeddedPeripherals Peripherals { get; }

    public ScriptedHandler Scripts { get; }

    public StandardPeripherals? Standards => CanHaveStandards && !HasLostHandler ? _standards : null;

    public SimulatedNetwork? Subnet { get; set; }

    /// <summary>1 is too low, 2 is as recommended, and 3 is too high.</summary>
    public int SupplyRange =>
        Voltage switch
        {
            < 2.97 => 1,
            < 3.39 => 2,
            _ => 3,
        };

    public byte DpaValue
    {
        get
        {
            var warning = Has(DpaFeature.SupplyWarningBit) && SupplyRange != 2 ? 0x80 : 0;
            return (Network.DpaParam & 3) switch
            {
                0 => (byte)(RawRssi | warning),
                1 => (byte)(RawVoltage | warning),
                2 => (byte)warning,
                _ => 0,
            };
        }
    }

    private bool CanHaveStandards => !IsCoordinator && Has(DpaFeature.Standards);

    private int FactoryHwpid =>
        IsCoordinator || HasLostHandler ? 0 : Standards?.Hwpid ?? StandardPeripherals.PlainHwpid;

    private byte RawRssi => (byte)(Rssi + 130 ?? 0);

    private byte RawVoltage => (byte)Math.Round(127 - (261.12 / Voltage));

    private IEnumerable<int> UserNumbers => Scripts.Peripherals.Concat(Standards?.Numbers ?? []).Distinct();

    public bool Has(DpaFeature feature) => feature.IsIn(Version);

    public bool HandlesFrc(int command) => !HasLostHandler && Scripts.FrcCommands.Contains(command);

    public bool Accepts(int hwpid) =>
        hwpid == DpaMessage.AnyHwpid || hwpid == Hwpid || Network.Host.Defect == "IgnoresHwpid";

    public byte[] Response(byte[] request, Outcome outcome)
    {
        byte[] header = [request[0], 0, request[2], (byte)(request[3] | 0x80), .. Hwpid.ToLittleEndian(2)];
        return [.. header, (byte)outcome.Status, DpaValue, .. outcome.Data];
    }

    public Outcome Execute(byte[] content)
    {
        var request = DpaCodec.ReadRequest(content, Version);
        if (IsCoordinator && request.Name != "FRC.ExtraResult")
        {
            Network.Frc.ForgetResult();
        }

        if (IsHandlerMissing && !WorksWithoutHandler(request))
        {
            return DpaStatus.ErrorMissingCustomDpaHandler;
        }

        if (request.Peripheral == DpaPeripheral.Explore || request.Command == DpaCommands.Information)
        {
            return Explore(request);
        }

        if (!Accepts(request.Hwpid))
        {
            return DpaStatus.ErrorHwpid;
        }

        if (Scripts.Peripherals.Contains(content[2]))
        {
            return Scripts.Answer(content[2], request.Command, request.Data);
        }

        return request.Spec switch
        {
            _ when !Has(content[2]) => DpaStatus.ErrorPnum,
            null => DpaStatus.ErrorPcmd,
            var spec when !spec.Request.Fits(request.Data.Length) => DpaStatus.ErrorDataLen,
            var spec => Run(request, spec),
        };
    }

    /// <summary>Does what follows the response.</summary>
    public void Finish(Outcome outcome)
    {
        if (outcome.BusyMs > 0)
        {
            DeafUntil = Network.Clock.EventTime + outcome.BusyMs;
        }

        outcome.Then?.Invoke();
    }

    private Outcome Run(DpaRequest request, DpaCommand spec)
    {
        var outcome = request.Peripheral switch
        {
            DpaPeripheral.Coordinator => Network.Bonds.Execute(request) ?? Membership(request),
            DpaPeripheral.Node => Membership(request),
            DpaPeripheral.OS => OperatingSystem(request),
            DpaPeripheral.FRC => Network.Frc.Execute(request),
            < (DpaPeripheral)FirstUserPeripheral => Peripherals.Execute(request),
            _ => Standards!.Execute(request),
        };
        if (outcome.Status != DpaStatus.Ok)
        {
            return outcome;
        }

        if (spec.Effect != Effect.Reads && request.Peripheral != DpaPeripheral.FRC)
        {
            Network.Host.Writes++;
        }

        var isTimed = outcome.DelayMs > 0 || spec.Job != DpaJob.None;
        return isTimed
            ? outcome
            : outcome with
            {
                DelayMs = DpaEffects.DelayBefore(request),
                BusyMs = DpaEffects.DelayAfter(request),
            };
    }

    private void RunAll(byte[] list) =>
        DpaBatch.TryUnpack(list, 0, Version)?.ForEach(request => Execute(request.Content).Then?.Invoke());

    private bool Has(int peripheral)
    {
        var isEnabled = peripheral <= (int)DpaPeripheral.FRC && Running.Bytes.Bit(8 + peripheral);
        return (DpaPeripheral)peripheral switch
        {
            DpaPeripheral.Coordinator => IsCoordinator,
            DpaPeripheral.Node => !IsCoordinator,
            DpaPeripheral.OS => true,
            DpaPeripheral.FRC => IsCoordinator && (isEnabled || !Has(DpaFeature.OptionalFrc)),
            DpaPeripheral.SPI => isEnabled && Has(DpaFeature.Spi),
            DpaPeripheral.PWM => isEnabled && Has(DpaFeature.Pwm),
            DpaPeripheral.IO when IsCoordinator => isEnabled && Has(DpaFeature.CoordinatorIo),
            < DpaPeripheral.FRC => isEnabled,
            _ => UserNumbers.Contains(peripheral),
        };
    }
}

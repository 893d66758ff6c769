using RadioTools.Dpa;

namespace RadioTools.Simulators;

// The OS peripheral.
internal sealed partial class Transceiver
{
    private const double SleepUnitMs = 2097.152;
    private const double FineSleepUnitMs = 32.768;

    public byte[] Password { get; private set; } = new byte[16];

    private Outcome OperatingSystem(DpaRequest request)
    {
        var data = request.Data;
        return request.Spec!.Name switch
        {
            "Sleep" or "Indicate" or "FactorySettings" or "SelectiveBatch" when IsCoordinator => DpaStatus.ErrorPcmd,
            "TestRfSignal" when !IsCoordinator => DpaStatus.ErrorPcmd,
            "Read" => OsRead(),
            "Reset" => Outcome.After(Reset),
            "Restart" => Outcome.After(Restart),
            "Rfpgm" => Outcome.After(() => Start(RfpgmMs)),
            "Sleep" => Outcome.After(() => Sleep(data)),
            "Batch" => Outcome.After(() => RunAll(data)),
            "SelectiveBatch" when data.Slice(0, 30).SetBits().Contains(Address ?? 0) => Outcome.After(() =>
                RunAll(data.Slice(30))
            ),
            "SetSecurity" => SetSecurity(data),
            "FactorySettings" => Outcome.After(RestoreFactorySettings),
            "LoadCode" => LoadCodeIfAble(request),
            "TestRfSignal" => new[] { TestRf(data[0], data[1], 10 * (int)data.LittleEndian(2, 2)) },
            "ReadConfiguration" => ConfigurationReply(),
            "WriteConfiguration" => WriteConfiguration(data),
            "WriteConfigurationByte" => WriteConfigurationBytes(data),
            _ => DpaStatus.Ok,
        };
    }

    private void Sleep(byte[] data)
    {
        var units = data.LittleEndian(0, 2);
        var unitMs = data[2].Bit(4) && Has(DpaFeature.FineSleep) ? FineSleepUnitMs : SleepUnitMs;
        var onlyCalibrates = data[2].Bit(1);
        _hasSlept |= units > 0 || !onlyCalibrates;
        if (units > 0)
        {
            DeafUntil = Network.Clock.EventTime + (units * unitMs);
        }
        else if (!onlyCalibrates)
        {
            DeafUntil = double.MaxValue;
        }
    }

    private DpaStatus SetSecurity(byte[] data)
    {
        if (data[0] == 0)
        {
            Password = data.Slice(1);
        }

        return data[0] <= 1 ? DpaStatus.Ok : DpaStatus.ErrorData;
    }

    private void RestoreFactorySettings()
    {
        Stored.Set(DpaConfiguration.Setting("TxPower"), 7);
        Stored.Set(DpaConfiguration.Setting("RxFilter"), 5);
        Password = new byte[16];
        UnbondAndRestart();
    }

    private Outcome WriteConfiguration(byte[] data)
    {
        if (!Has(DpaFeature.PlainConfiguration) && !DpaConfiguration.HasValidChecksum(data))
        {
            return DpaStatus.ErrorData;
        }

        return Configure(Enumerable.Range(1, DpaConfiguration.Rfpgm).Select(at => new[] { (byte)at, data[at] }));
    }

    private Outcome WriteConfigurationBytes(byte[] data)
    {
        var entries = data.InGroupsOf(3).ToList();
        return entries.Exists(entry => entry[0] > DpaConfiguration.Rfpgm) ? DpaStatus.ErrorData : Configure(entries);
    }
}

using static RadioTools.Dpa.FirmwareRequests;

namespace RadioTools.Dpa;

/// <summary>What the user should know before answering the question, though it skips no device.</summary>
internal sealed class FirmwareWarnings(FirmwareJob update)
{
    private readonly DpaImageName _name = update.Image.Name;

    public void Give()
    {
        OfOtherVersions();
        OfLostTrial();
        if (update.HasFullChecks)
        {
            OfLowSupply();
            OfDroppedFeatures();
            OfChangedRam();
        }
    }

    private static string Nodes(IEnumerable<FirmwareDevice> devices) =>
        $"node {NumberRange.Describe(devices.Select(device => device.Node))}";

    private void OfOtherVersions()
    {
        var others = update.Open.FindAll(device => device.Version is not null && device.Version != _name.DpaVersion);
        if (update.IsHandler && _name.DpaVersion is { } named && others.Count > 0)
        {
            var cause = $"By its name, {_name.Text} was built for DPA {DpaVersions.Format(named)}.";
            update.Warn($"{cause} {others.Count} device(s) run another version, first {others[0].Name}.");
        }
    }

    /// <summary>Stored images beside a silent node suggest a handler that hung it, or only a flat battery.</summary>
    private void OfLostTrial()
    {
        var silent = update.Devices.Find(device => device.Error?.ErrorId == RadioErrorId.Timeout);
        if (silent is not null && !update.Options.StoreOnly && update.Open.Exists(device => device.IsStored))
        {
            var cause = $"Other devices hold {_name.Text} from an earlier run, and {silent.Name} is silent.";
            update.Warn($"{cause} If it fell silent on loading this file, the next node will too.");
        }
    }

    /// <summary>The scale of the TR-5x series is not published.</summary>
    private void OfLowSupply()
    {
        var devices = update.Open.FindAll(device => device.Module!.Family != TrFamily.Tr5xD);
        var doubtful = devices.Except(update.Group.WithSoundSupply(devices));
        var question = DpaQuestion.SupplyVoltage;
        foreach (var (device, bytes) in update.Group.Read(doubtful, question, [question.Offset]).Pairs())
        {
            if (DpaUnits.Volts(bytes[0]) is < DpaSignalAndSupply.LeastVolts and var volts)
            {
                var shown = volts.ToString("0.00", CultureInfo.InvariantCulture);
                device.Reason = $"The supply of {device.Name} is low: {shown} V.";
                update.Warn(
                    $"{device.Reason} A device that loses power as it loads may be lost; renew its battery first."
                );
            }
        }
    }

    private void OfDroppedFeatures()
    {
        DpaSetting[] settings = [DpaConfiguration.Setting("Autoexec"), DpaConfiguration.Setting("EnableSPI")];
        bool Loses(FirmwareDevice device, DpaSetting setting) =>
            !update.IsHandler && device.Has(setting.Versions) && !setting.IsIn(_name.DpaVersion);

        // The TX power tells whether the other bytes are masked.
        int[] offsets = [DpaConfiguration.TxPowerAddress, .. settings.Select(setting => setting.Address)];
        bool IsOn(FirmwareDevice device, byte[] bytes, DpaSetting setting)
        {
            var reply = new byte[DpaConfiguration.Hardware + 1];
            Array.ForEach(offsets, at => reply[at] = bytes[Array.IndexOf(offsets, at)]);
            return DpaConfiguration.FromReply(reply, device.Version).Get(setting) is true;
        }

        var devices = update.Open.Where(device => settings.Any(setting => Loses(device, setting)));
        var answers = update.Group.Read(devices, Configuration, offsets);
        foreach (var setting in settings)
        {
            var users = answers.Keys.Where(device => Loses(device, setting) && IsOn(device, answers[device], setting));
            if (users.Any())
            {
                var version = DpaVersions.Format(_name.DpaVersion!.Value);
                update.Warn(
                    $"{setting.Name} is on in {Nodes(users)}, and stops working: DPA {version} does not have it."
                );
            }
        }
    }

    private void OfChangedRam()
    {
        var defect = DpaFeature.EeepromAccessChangesRam;
        if (update.Open.FindAll(device => device.Has(defect)) is { Count: > 0 } devices)
        {
            update.Warn($"On DPA {defect}, storing changes bytes 0 to 2 of the RAM peripheral: {Nodes(devices)}.");
        }
    }
}

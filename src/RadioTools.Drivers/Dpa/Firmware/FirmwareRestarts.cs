using static RadioTools.Dpa.FirmwareRequests;

namespace RadioTools.Dpa;

/// <summary>Switches handlers on and off, and waits for devices that are starting.</summary>
internal sealed class FirmwareRestarts(FirmwareJob update)
{
    /// <summary>No source says how long loading takes, so this is ample.</summary>
    private const int ReturnMs = 30_000;

    private const int RfpgmMs = 60_000;
    private const int PollPauseMs = 500;

    private static readonly DpaSetting Handler = DpaConfiguration.Setting(DpaConfiguration.CustomHandler);

    private readonly FirmwareGroup _group = update.Group;
    private readonly Link _link = update.Client.Link;

    /// <summary>Reads each device's flags as soon as it answers. One that stays silent has failed.</summary>
    /// <param name="after">What was done to the devices, for the error.</param>
    public void AwaitReturn(List<FirmwareDevice> devices, string after)
    {
        _group.Forget(versionsToo: update.Image.IsPlugin);
        var limitMs = ReturnMs + (devices.Exists(device => device.WaitsForUpload) ? RfpgmMs : 0);
        var deadline = Math.Max(_link.Now, update.Client.Mesh.FreeAt) + limitMs;
        var silent = devices.FindAll(device => device.IsOpen);
        for (var isLastTry = false; silent.Count > 0 && !isLastTry; )
        {
            isLastTry = _link.Now >= deadline;
            update.Job.Report($"Waiting for {silent.Count} device(s) to start");
            foreach (var (device, bytes) in _group.Read(silent, OsRead, [OsFlagsAt], FailUnlessSilent).Pairs())
            {
                device.Flags = bytes[0];
                silent.Remove(device);
            }

            silent.RemoveAll(device => !device.IsOpen);
            _link.PauseUntil(update.Job, _link.Now + (silent.Count > 0 ? PollPauseMs : 0));
        }

        foreach (var device in silent)
        {
            device.ForgetProduct();
            var cause = $"No answer from {device.Name} for {limitMs / 1000} s after {after}; it did not come back.";
            const string remedy = "If its code hangs, it takes DPA Service Mode, RFPGM or a programmer.";
            update.Fail(device, RadioErrorId.Timeout, $"{cause} {remedy}");
        }
    }

    /// <summary>The mask that older versions put on the configuration leaves the handler's bit as it is.</summary>
    public void ReadSwitch(List<FirmwareDevice> devices)
    {
        foreach (var (device, bytes) in _group.Read(devices, Configuration, [Handler.Address]).Pairs())
        {
            device.IsHandlerEnabled = (bytes[0] & Handler.Mask) != 0;
        }
    }

    /// <summary>Writes the setting, puts it in force by a restart, and reads it back.</summary>
    public void Switch(List<FirmwareDevice> devices, bool isOn)
    {
        var state = isOn ? "on" : "off";
        byte[] triplet = [(byte)Handler.Address, (byte)(isOn ? Handler.Mask : 0), (byte)Handler.Mask];
        var withMask = devices.FindAll(device => device.Has(DpaFeature.ConfigurationMask));
        var written = _group.Broadcast(withMask, WriteConfigurationByte, triplet);
        _group.Each(withMask.Except(written), device =>
            _group.Ask(device, DpaPeripheral.OS, WriteConfigurationByte, triplet)
        );
        _group.Each(devices.Except(withMask), device => WriteWhole(device, isOn));

        var open = devices.FindAll(device => device.IsOpen);
        _group.Each(open.Except(_group.Broadcast(open, Restart, [])), RestartOne);
        AwaitReturn(devices, $"its handler was switched {state}");
        ReadSwitch(devices);
        foreach (var device in devices.Where(device => device.IsOpen && device.IsHandlerEnabled != isOn))
        {
            var cause = $"The handler of {device.Name} could not be switched {state}.";
            update.Fail(device, RadioErrorId.VerifyFailed, $"{cause} Set CustomHandler with Set-RadioConfiguration.");
        }
    }

    private static void FailUnlessSilent(FirmwareDevice device, RadioException error)
    {
        if (error.ErrorId != RadioErrorId.Timeout)
        {
            device.Fail(error);
        }
    }

    private void RestartOne(FirmwareDevice device)
    {
        if (DpaAddress.IsLocal(device.Node))
        {
            update.Client.Restart(update.Job, device.Node);
        }
        else
        {
            _group.Ask(device, DpaPeripheral.OS, Restart, []);
        }
    }

    /// <summary>Every DPA version takes a whole configuration, so the device's version need not be known.</summary>
    private void WriteWhole(FirmwareDevice device, bool isOn)
    {
        var reply = _group.Ask(device, Configuration.Peripheral, Configuration.Command, []);
        var configuration = DpaConfiguration.FromReply(reply.Data, device.Version);
        configuration.Set(Handler, isOn);
        _group.Ask(device, DpaPeripheral.OS, WriteConfiguration, configuration.ToWriteRequest());
    }
}

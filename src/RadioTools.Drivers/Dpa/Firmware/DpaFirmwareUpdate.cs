namespace RadioTools.Dpa;

/// <summary>
/// One update of one network. Until a device loads a verified image it runs its old code, and the load is one
/// request. So the job can end anywhere, and a further run goes on from what the devices hold.
/// </summary>
internal sealed class DpaFirmwareUpdate : IDisposable
{
    private const int LargestFile = 1 << 20;

    private readonly FirmwareJob _update;
    private readonly FirmwareSurvey _survey;
    private readonly FirmwarePlacement _placement;
    private readonly FirmwareVerifier _verifier;
    private readonly FrcTimeNote _note;

    public DpaFirmwareUpdate(DpaClient client, Job job, DpaImage image, FirmwareOptions options)
    {
        _update = new(client, job, image, options);
        _survey = new(_update);
        _placement = new(_update);
        _verifier = new(_update);
        _note = new(client, job, options.NoteFolder);
        _update.Group.BeforeSlowRounds = _note.Keep;
    }

    /// <summary>Where the runs on real ports leave their notes.</summary>
    public static string? UsersNoteFolder =>
        Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData,
            Environment.SpecialFolderOption.DoNotVerify
        )
            is { Length: > 0 } data
            ? Path.Combine(data, "RadioTools")
            : null;

    public int Address => _update.Address;

    /// <summary>The HWPIDs of the devices that fit, each with its nodes. Empty where they were not read.</summary>
    public string Products => FirmwareProducts.Describe(_update.Open);

    /// <param name="skipsEepromData">The user sees to the file's EEPROM content.</param>
    public static DpaImage ReadFile(string path, bool skipsEepromData = false)
    {
        var text = UserFiles.Decode(UserFiles.ReadBytes(path, LargestFile));
        DpaImage image;
        try
        {
            image = DpaImage.Read(text, Path.GetFileName(path));
        }
        catch (RadioException error)
        {
            throw new RadioException(error.ErrorId, $"{path} cannot be loaded. {error.Message}", path, error);
        }

        if (image.EepromData.Count == 0 || skipsEepromData)
        {
            return image;
        }

        var places = Values.Shorten(string.Join(", ", image.EepromData));
        var cause = $"{path} also has data for {places}, which loading leaves out.";
        const string remedy =
            "Put it there as follows, and add -SkipEepromData. On a coordinator, an EEPROM address is 0x80 lower.";
        var writes = image.EepromData.Select(data =>
            $"Write-DpaMemory $node {data.Memory} 0x{data.Address:X2} '{HexText.Format(data.Data)}'"
        );
        throw RadioException.Argument($"{cause} {remedy} {string.Join("; ", writes)}");
    }

    /// <summary>Makes every check, and changes no device.</summary>
    /// <returns>The devices that fit.</returns>
    public List<int> Check()
    {
        CheckEnding();
        _note.Recover();
        _survey.Run();
        var ready = _update.Open.FindAll(device => !device.IsHandlerMissing);
        _placement.CheckSizeByKind(ready);
        CheckContent(ready.FindAll(device => !IsChangedByReading(device)));
        new FirmwareWarnings(_update).Give();

        // The user may take long over the question that follows.
        _note.Dispose();
        return _update.Open.ConvertAll(device => device.Node);
    }

    /// <summary>Ends a dry run, with the build that each device runs now.</summary>
    public void Preview()
    {
        _placement.CheckAssumed(_update.Open);
        if (_update.HasFullChecks)
        {
            new FirmwareProducts(_update).ReadVersions(_update.Open.FindAll(device => !device.IsHandlerMissing));
        }

        foreach (var device in _update.Open)
        {
            var remark = device switch
            {
                { IsHandlerMissing: true } => "Its missing handler would be switched off, and its memory checked then.",
                { IsStored: true } => "It holds the image already.",
                _ when IsChangedByReading(device) => "Its memory was not checked, since reading it changes its RAM.",
                _ => null,
            };
            device.End(DpaFirmwareStatus.WouldUpdate, remark);
        }
    }

    public void Run()
    {
        try
        {
            CheckContent(_update.Open.FindAll(IsChangedByReading));
            FreeFromMissingHandlers();
            new FirmwareStore(_update, _verifier).Run();
            _note.Dispose();
            if (_update.Options.StoreOnly)
            {
                _update.Open.ForEach(device => device.End(DpaFirmwareStatus.Stored));
            }
            else
            {
                new FirmwareLoader(_update).Run();
            }
        }
        catch (RadioException error)
        {
            // The port or the coordinator has failed. What the other devices had reached is still reported.
            var failure = error.Adding("The update was cut off; run it again.");
            _update.Open.ForEach(device => device.Fail(failure));
        }
    }

    public List<DpaFirmwareResult> Results() => _update.Devices.ConvertAll(ResultOf);

    /// <summary>Reported after the results, so that stopping at the first error cuts nothing short.</summary>
    public List<RadioException> Errors()
    {
        var devices = _update.Devices;

        // A failure that several devices share is the port's.
        var errors = devices
            .Where(device => device.Error is not null)
            .GroupBy(
                device => device.Error!,
                (error, failed) => failed.ToList() is [var one] ? error.About(new(one.Node)) : error
            )
            .ToList();
        var skipped = devices.Find(device => device.Status == DpaFirmwareStatus.Skipped);
        var nothingFits = devices.TrueForAll(device =>
            device.Status is DpaFirmwareStatus.Skipped or DpaFirmwareStatus.Failed
        );
        if (devices.Count == 0)
        {
            var hwpid = _update.Options.Hwpid;
            var cause = hwpid == DpaMessage.AnyHwpid ? "No node is bonded." : $"No node has HWPID 0x{hwpid:X4}.";
            errors.Add(_update.Client.Link.Error(RadioErrorId.InvalidArgument, $"{cause} See Get-DpaNode -Detailed."));
        }
        else if (_update.Refusal is { } refusal)
        {
            errors.Add(refusal);
        }
        else if (nothingFits && skipped is not null && !devices.Exists(device => device.IsStored))
        {
            var message = $"{_update.Image.Name.Text} fits no device. For {skipped.Name}: {skipped.Reason}";
            errors.Add(_update.Client.Link.Error(RadioErrorId.Unsupported, message));
        }

        return errors;
    }

    public void Dispose() => _note.Dispose();

    private void CheckEnding()
    {
        if (!_update.Image.LooksCutShort)
        {
            return;
        }

        var cause = $"{_update.Image.Name.Text} lacks the closing line of stars, so it may have been cut short.";
        if (!_update.Options.Force)
        {
            const string remedy =
                "Part of a plug-in can ruin a device. Get a fresh copy, or use -Force if it is whole.";
            throw RadioException.Argument($"{cause} {remedy}");
        }

        _update.Job.Warn(cause);
    }

    /// <summary>Such a device's memory is read only once the user has said yes.</summary>
    private bool IsChangedByReading(FirmwareDevice device) =>
        _update.HasFullChecks && device.Has(DpaFeature.EeepromAccessChangesRam);

    private void CheckContent(List<FirmwareDevice> devices)
    {
        _verifier.FindStored(devices, new FirmwareBroadcast(_update, devices).Pieces);
        _placement.CheckContent(devices.FindAll(device => !device.IsStored));
    }

    /// <summary>A device with a missing handler refuses writes. Switching the handler off loses nothing.</summary>
    private void FreeFromMissingHandlers()
    {
        var stuck = _update.Open.FindAll(device => device.IsHandlerMissing);
        if (stuck.Count > 0)
        {
            new FirmwareRestarts(_update).Switch(stuck, isOn: false);
            _survey.CheckAbilities(stuck);
            _placement.CheckSize(stuck);
            CheckContent(stuck);
        }
    }

    private DpaFirmwareResult ResultOf(FirmwareDevice device) =>
        new()
        {
            Port = _update.Client.Link.Port,
            Node = device.Node,
            Status = device.Status ?? DpaFirmwareStatus.Failed,
            Reason = device.Reason,
            Checksum = _update.CheckOf(device).Checksum,
            Length = _update.Image.Bytes.Length,
            StoredAt = _update.Address,
            DpaVersion = device.Version is { } version ? DpaVersions.Format(version) : null,
            OsVersion = device.Module?.OsVersion,
            Hwpid = device.Hwpid,
            HwpidVersion = device.HwpidVersion,
            HasCustomHandler = device.Flags is null ? null : device.HasHandler,
            IsCustomHandlerEnabled = device.IsHandlerEnabled,
        };
}

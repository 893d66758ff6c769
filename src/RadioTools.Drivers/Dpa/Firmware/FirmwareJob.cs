namespace RadioTools.Dpa;

/// <summary>What the user asks of an update.</summary>
internal sealed record FirmwareOptions
{
    /// <summary>Null takes every bonded node.</summary>
    public IReadOnlyList<int>? Nodes { get; init; }

    public int Hwpid { get; init; } = DpaMessage.AnyHwpid;

    /// <summary>Null lets <see cref="FirmwarePlacement"/> choose.</summary>
    public int? Address { get; init; }

    public bool StoreOnly { get; init; }

    public bool AllAtOnce { get; init; }

    /// <summary>Overwrites other data, and disregards a file's name and a plug-in's missing last line.</summary>
    public bool Force { get; init; }

    /// <summary>One handler may go into several products, and may make a device another product.</summary>
    public bool MayChangeProduct { get; init; }

    /// <summary>Where a killed run leaves its <see cref="FrcTimeNote"/>. Null keeps none.</summary>
    public string? NoteFolder { get; init; }
}

/// <summary>What the stages of one update share.</summary>
internal sealed class FirmwareJob(DpaClient client, Job job, DpaImage image, FirmwareOptions options)
{
    public DpaClient Client => client;

    public Job Job => job;

    public DpaImage Image => image;

    public FirmwareOptions Options => options;

    public int Address { get; } = FirmwarePlacement.Place(image, options.Address);

    public FirmwareGroup Group { get; } = new(client, job);

    /// <summary>Every bonded node. It stays empty when only the local device is updated.</summary>
    public List<DpaNode> Network { get; } = [];

    /// <summary>The devices that were asked for, and so appear in the result.</summary>
    public List<FirmwareDevice> Devices { get; } = [];

    /// <summary>Nodes that said they are another product, and so ignore a broadcast to the chosen one.</summary>
    public HashSet<int> OtherProducts { get; } = [];

    /// <summary>
    /// The nearest device has been asked which product it is. A trace that lacks this lacks the checks of product,
    /// supply and loading that start with it, so there they count as not made.
    /// </summary>
    public bool HasFullChecks { get; set; }

    /// <summary>Why the update as a whole was refused, though the file fits the devices.</summary>
    public RadioException? Refusal { get; set; }

    /// <summary>A handler comes as a .hex file, or inside a plug-in.</summary>
    public bool IsHandler => !image.IsPlugin || image.Name.IsHandler;

    /// <summary>The devices that have not yet been updated, skipped or failed.</summary>
    public List<FirmwareDevice> Open => Devices.FindAll(device => device.IsOpen);

    /// <summary>
    /// A device whose handler is missing gives no version. Only 2.26 and later report that, so assume 2.26.
    /// </summary>
    public DpaLoadCode CheckOf(FirmwareDevice device)
    {
        var version = device.Has(DpaFeature.LoadCode) ? device.Version!.Value : DpaFeature.OsWithoutHandler.First;
        return DpaLoadCode.Of(image, Address, version);
    }

    public void Warn(string message) => job.Warn($"{client.Link.Settings.Name}: {message}");

    public void Fail(FirmwareDevice device, RadioErrorId id, string message) =>
        device.Fail(client.Link.Error(id, message));
}

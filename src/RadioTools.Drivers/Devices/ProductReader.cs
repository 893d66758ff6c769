namespace RadioTools;

/// <summary>Tells, for one run, which product each device is. Node 0 is the radio on the cable.</summary>
internal abstract class ProductReader
{
    /// <summary>Once many nodes have been asked alone, it may read all the others together.</summary>
    public bool LooksAhead { get; set; } = true;

    /// <summary>What the device said last, which takes no request. Null where it has said nothing.</summary>
    public abstract DeviceProduct? Known(int node);

    public abstract DeviceProduct Read(Job job, int node, bool needsVersion);
}

using System.ComponentModel;

namespace RadioTools;

/// <summary>The counters that a port's table shows. PowerShell takes them for properties of the port.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IRadioPortCounters
{
    long Sent { get; }

    long Received { get; }

    long Bad { get; }

    long Retries { get; }

    long Timeouts { get; }
}

/// <summary>Live counters of a port since it was opened.</summary>
public sealed class RadioPortStatistics
{
    internal RadioPortStatistics() { }

    public long FramesSent { get; internal set; }

    public long FramesReceived { get; internal set; }

    public long BytesSent { get; internal set; }

    public long BytesReceived { get; internal set; }

    /// <summary>Received bytes that belonged to no valid frame.</summary>
    public long BytesDropped { get; internal set; }

    /// <summary>Frames that failed their check.</summary>
    public long BadFrames { get; internal set; }

    public long Retries { get; internal set; }

    public long Timeouts { get; internal set; }

    /// <summary>Replies that came after their request was given up.</summary>
    public long LateReplies { get; internal set; }

    /// <summary>Unsolicited messages that were discarded because nobody read them.</summary>
    public long MessagesDropped { get; internal set; }

    /// <summary>Writes that the line sent back. They count neither as frames nor as bytes received.</summary>
    public long Echoes { get; internal set; }

    public long Reconnects { get; internal set; }

    public override string ToString() =>
        $"{FramesSent} sent, {FramesReceived} received, {BadFrames} bad, {Retries} repeated, {Timeouts} timed out";
}

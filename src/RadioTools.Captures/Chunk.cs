namespace RadioTools;

/// <summary>How a row stands to the row above it. It matters where messages have no framing.</summary>
internal enum Continuation
{
    /// <summary>The row starts a message.</summary>
    None,

    /// <summary>The row above may have been wrapped, but its width is unusual or this row has its own label.</summary>
    Unlikely,

    /// <summary>The row has only bytes, under a row that may have been wrapped.</summary>
    Possible,

    /// <summary>As <see cref="Possible"/>, where a heading or a mark promised one message.</summary>
    Likely,

    /// <summary>The layout shows that the row carries on from the one above.</summary>
    Certain,
}

/// <summary>Bytes that a capture shows in one place, with what it says of them.</summary>
internal sealed record Chunk(int Line, byte[] Bytes)
{
    public const string MosiLane = "MOSI";
    public const string MisoLane = "MISO";

    /// <summary>How many lines it was read from.</summary>
    public int Lines { get; init; } = 1;

    public DateTime? Time { get; init; }

    /// <summary>The direction. On a named lane it is only what the name suggests.</summary>
    public Way Way { get; init; }

    /// <summary>The wire, device or column that carried it. Empty where the direction is marked.</summary>
    public string Lane { get; init; } = "";

    /// <summary>On a bus, what the slave clocked out during <see cref="Bytes"/>.</summary>
    public byte[]? Miso { get; init; }

    /// <summary>The part of a program that logged it. Several parts may log one message.</summary>
    public string? Layer { get; init; }

    /// <summary>The words before it or above it.</summary>
    public string Label { get; init; } = "";

    public Continuation Continuation { get; init; }

    public bool HasOffset { get; init; }

    /// <summary>Its offset is zero.</summary>
    public bool StartsDump { get; init; }

    /// <summary>Its bytes are joined with dots, as a gateway logs whole messages.</summary>
    public bool IsDotted { get; init; }

    /// <summary>It follows words that say nothing of a direction, so it may be no traffic at all.</summary>
    public bool MayBeRemark { get; init; }

    /// <summary>A client asked a gateway to send it, which is no proof that it was sent.</summary>
    public bool IsOnlyAsked { get; init; }

    /// <summary>More bytes crossed the wire than the capture shows, or than can be read of it.</summary>
    public bool IsCutShort { get; init; }

    /// <summary>What spoils the line. It has no bytes then.</summary>
    public string? Fault { get; init; }

    public static Chunk Damaged(int line, string fault) => new(line, []) { Fault = fault };
}

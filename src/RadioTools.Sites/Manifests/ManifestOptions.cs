namespace RadioTools;

/// <summary>What a manifest's rows are read for, which decides how much must be known of them.</summary>
internal enum ManifestUse
{
    /// <summary>To check devices that are there. No key is needed.</summary>
    Check,

    /// <summary>To bring devices to their rows, so every key must be at hand.</summary>
    Provision,

    /// <summary>
    /// To be filtered and handed on, perhaps to other machines, whose ports and variables are their own.
    /// </summary>
    List,
}

internal sealed record ManifestOptions
{
    public ManifestUse Use { get; init; } = ManifestUse.Provision;

    public bool IgnoresUnknownColumns { get; init; }

    /// <summary>For a file that is not Unicode. Null guesses, with a warning.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>For a workbook. Null takes the active sheet, or the one that is most like a manifest.</summary>
    public string? Worksheet { get; init; }

    public Action<string>? Warn { get; init; }

    /// <summary>
    /// For a bench: gives the port for a row's protocol. The Port column is then not needed, and not read.
    /// </summary>
    public Func<string?, string>? PortFor { get; init; }
}

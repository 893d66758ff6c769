namespace RadioTools.Cmdlets;

/// <summary>
/// The parameters that say what a radio must meet. Their cmdlets can have no base class in common, since only one
/// takes -Port, so each declares them and takes ranges, defaults and meaning from <see cref="AcceptanceLimits"/>.
/// </summary>
internal interface IAcceptanceLimits
{
    string? Firmware { get; }

    int PingCount { get; }

    double MaxLossPercent { get; }

    int? MaxLatencyMs { get; }

    string[] Attribute { get; }

    object? Reference { get; }

    double? MinSignal { get; }

    int? HartCode { get; }
}

internal static class AcceptanceLimits
{
    public const int DefaultPings = 20;
    public const int MostPings = 100_000;
    public const string DefaultAttribute = "1";

    /// <summary>Null when none was given.</summary>
    public static AirReference? ReferenceOn<T>(this T cmdlet, PortLender lender)
        where T : PSCmdlet, IAcceptanceLimits
    {
        var hasAttribute = cmdlet.MyInvocation.BoundParameters.ContainsKey(nameof(cmdlet.Attribute));
        var attribute = hasAttribute ? cmdlet.Attribute.FirstOrDefault() : null;
        return cmdlet.Reference is { } given ? new(given, lender, attribute, cmdlet.HartCode) : null;
    }

    /// <summary>The limits under the names by which the suites read them.</summary>
    public static Hashtable ForSuites(this IAcceptanceLimits limits, bool allowsWrite) =>
        new()
        {
            ["Firmware"] = limits.Firmware,
            ["Samples"] = limits.PingCount,
            ["MaxLossPercent"] = limits.MaxLossPercent,
            ["MaxLatencyMs"] = limits.MaxLatencyMs,
            ["Attribute"] = limits.Attribute,
            ["AllowWrite"] = allowsWrite,
        };
}

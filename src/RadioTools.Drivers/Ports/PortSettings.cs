namespace RadioTools;

/// <summary>How a port is to be opened. What is null follows the family's default.</summary>
internal sealed record PortSettings(Endpoint Endpoint)
{
    public const int DefaultReconnectMs = 30_000;

    public string Name => Endpoint.Name;

    public string? Protocol { get; init; }

    public string? Variant { get; init; }

    public int? BaudRate { get; init; }

    public int DataBits { get; init; } = 8;

    public string Parity { get; init; } = "None";

    public string StopBits { get; init; } = "One";

    public string FlowControl { get; init; } = "None";

    public bool Dtr { get; init; } = true;

    public bool Rts { get; init; } = true;

    public int? TimeoutMs { get; init; }

    public int? RetryCount { get; init; }

    /// <summary>How long a job waits for a lost link.</summary>
    public int ReconnectMs { get; init; } = DefaultReconnectMs;

    public string? TracePath { get; init; }

    public bool ShowsSecrets { get; init; }

    /// <summary>A wake-up handshake on the control lines, for a family that has one.</summary>
    public string Handshake { get; init; } = "None";

    public Arguments? LineMap { get; init; }

    /// <summary>Uses System.IO.Ports alone, as on Windows and macOS, where Linux would take its own path.</summary>
    public bool UsesPortableSerial { get; init; } =
        Environment.GetEnvironmentVariable("RADIOTOOLS_PORTABLE_SERIAL") == "1";

    public PortSettings WithDefaultsOf(RadioFamily family) =>
        this with
        {
            Variant = Variant ?? family.Variants[0],
            BaudRate = BaudRate ?? family.BaudRates[0],
        };

    /// <summary>A variant that the driver finds out by itself is left for it to find.</summary>
    public PortSettings WithDefaultsOf(KnownRadio? radio) =>
        this with
        {
            Variant = Variant ?? radio?.Family.ProbedVariants.FirstOrDefault(probed => probed == radio.Variant),
            BaudRate = BaudRate ?? radio?.BaudRate,
        };
}

namespace RadioTools.Hart;

/// <summary>The first byte of a response's data, and the status in a HART-IP header.</summary>
internal static class HartCodes
{
    public const int Success = 0;
    public const int InvalidSelection = 2;
    public const int TooFewBytes = 5;
    public const int Busy = 32;
    public const int DelayStarted = 33;
    public const int DelayRunning = 34;
    public const int DelayDead = 35;
    public const int DelayConflict = 36;
    public const int NotImplemented = 64;

    public const int IdleTimeAdjusted = 8;
    public const int NoSessionFree = 15;
    public const int AlreadyOpen = 16;

    private const int CommunicationError = 0x80;

    /// <summary>A warning comes with the data too.</summary>
    public static bool CarriesData(int code) =>
        code is Success or 8 or 14 or (>= 24 and <= 27) or 30 or 31 or (>= 96 and <= 127);

    /// <summary>The answer is not there yet, and the same request collects it later.</summary>
    public static bool IsPending(int code) => code is Busy or DelayStarted or DelayRunning or DelayConflict;

    public static string Describe(int code) =>
        code switch
        {
            Success => "success",
            InvalidSelection => "invalid selection",
            TooFewBytes => "too few data bytes",
            16 => "access restricted",
            30 => "response truncated",
            Busy => "busy",
            DelayStarted => "delayed response started",
            DelayRunning => "delayed response running",
            DelayDead => "delayed response dead",
            DelayConflict => "delayed response conflict",
            NotImplemented => "command not implemented",
            >= CommunicationError => "communication error",
            _ => CarriesData(code) ? "warning" : "error",
        };

    public static string DescribeOpen(int status) =>
        status switch
        {
            InvalidSelection => "it takes no primary master",
            TooFewBytes => "the request was too short",
            9 => "its security is not set up",
            14 => "it does not speak version 1 of HART-IP",
            NoSessionFree => "all its sessions are in use. Close another client, or wait until an idle one ends",
            _ => "no source tells what that means",
        };
}

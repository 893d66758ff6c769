using RadioTools.Dpa;

namespace RadioTools.Simulators;

/// <summary>What a simulated device makes of a request.</summary>
internal sealed record Outcome(DpaStatus Status, byte[] Data)
{
    /// <summary>Time before the response.</summary>
    public int DelayMs { get; init; }

    /// <summary>Time after the response, during which the device is deaf.</summary>
    public int BusyMs { get; init; }

    /// <summary>What happens once the response has gone.</summary>
    public Action? Then { get; init; }

    public static implicit operator Outcome(DpaStatus status) => new(status, []);

    public static implicit operator Outcome(byte[] data) => new(DpaStatus.Ok, data);

    public static Outcome After(Action then) => new(DpaStatus.Ok, []) { Then = then };
}

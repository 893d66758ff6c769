namespace RadioTools;

/// <summary>
/// Which device is meant: where it is, and what the user says of it. With neither a node nor an address, it is the
/// radio on the cable. Tasks, results and errors all carry this one value.
/// </summary>
/// <param name="Node">Null where none was named. Like 0, that is the radio on the cable.</param>
/// <param name="Address">Of a device that the radio on the cable reaches by its address, such as a meter.</param>
internal sealed record DeviceRef(int? Node = null, string? Address = null)
{
    public const string SleepRemedy = "Its row says that it sleeps, so put it online first, as its own manual says.";

    public static readonly DeviceRef Local = new();

    /// <summary>The port's name. Null where it is not known yet.</summary>
    public string? Port { get; init; }

    /// <summary>The repeaters on the way to an address, the nearest first.</summary>
    public IReadOnlyList<string> Via { get; init; } = [];

    /// <summary>What a manifest calls it.</summary>
    public string? Name { get; init; }

    /// <summary>Its row's notes, which its results get beside its name. Null for a device that has no row.</summary>
    public IReadOnlyList<(string Name, object? Value)>? Notes { get; init; }

    /// <summary>What the device must be.</summary>
    public string? Identity { get; init; }

    /// <summary>
    /// What the radio on the cable must be. Where units take turns there, it lists them with spaces between.
    /// </summary>
    public string? Network { get; init; }

    /// <summary>The product that the device must be, as its row spells the number.</summary>
    public string? Hwpid { get; init; }

    /// <summary>The build that it must run.</summary>
    public string? HwpidVersion { get; init; }

    /// <summary>It has a code to be bonded by, and no node yet. So it is not the radio on the cable.</summary>
    public bool AwaitsAddress { get; init; }

    /// <summary>Where its row names no device: another row of its manifest that means the radio on the cable.</summary>
    public string? SameDeviceAs { get; init; }

    /// <summary>Its row may only have lost its node or address, so the radio on the cable must not stand in.</summary>
    public bool IsAmbiguous => SameDeviceAs is not null && IsLocal && Identity is null;

    /// <summary>It does not listen until it is put online, so its silence is no fault.</summary>
    public bool Sleeps { get; init; }

    /// <summary>The quantities that it sends while it sleeps. Empty where they are not known.</summary>
    public IReadOnlyList<string> Sensors { get; init; } = [];

    public bool IsLocal => Node is null or 0 && Address is null && !AwaitsAddress;

    public bool IsNode => Node > 0;

    /// <summary>Equal for all that name one place on a port.</summary>
    public string Place => AwaitsAddress ? $"{Identity ?? Name}" : Address ?? Values.Format(Node ?? 0);

    /// <summary>The route as a result shows it. Null but for a device with an address.</summary>
    public ValueCollection<string>? Route => Address is null ? null : Via.ToValues();

    /// <summary>The route as a manifest's cell. Null for a device that is reached directly.</summary>
    public string? ViaCell => Address is not null && Via.Count > 0 ? Values.Format(Via) : null;

    public override string ToString() => Address ?? $"node {Node ?? 0}";
}

/// <summary>A result that was made for a row, and keeps all that the row says of its device.</summary>
internal interface IDeviceResult
{
    DeviceRef Device { get; }
}

namespace RadioTools;

/// <summary>Opens any kind of endpoint. It lives above the drivers, where the simulators are known.</summary>
internal interface IPortOpener
{
    IReadOnlyList<RadioFamily> Families { get; }

    /// <summary>Refuses a name that could never be opened, without touching anything.</summary>
    string CheckName(string name);

    /// <summary>The family that was named, or that the endpoint implies.</summary>
    RadioFamily FamilyOf(string name, string? protocol);

    Transport CreateTransport(PortSettings settings);

    RadioPort Open(PortSettings settings, CancellationToken token);
}

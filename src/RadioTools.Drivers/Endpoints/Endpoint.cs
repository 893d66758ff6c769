namespace RadioTools;

/// <summary>
/// Where a radio is. Two endpoints are equal when they lead to the same place, however they were spelt.
/// </summary>
internal sealed class Endpoint : IEquatable<Endpoint>
{
    private const string Separator = "://";

    public Endpoint(string name, EndpointScheme scheme)
    {
        var url = scheme.HasHost ? new ServerUrl(name) : null;
        name = scheme is SerialScheme ? MistypedName.WithoutSecrets(name) : name;
        Name = url?.Name ?? name;
        Scheme = scheme;
        Address = url?.Address ?? Split(name).Address;
        Login = url?.Login ?? Login.None;
        Key = scheme.Prefix + scheme.KeyOf(Address);
    }

    /// <summary>As the user spelt it, without any secret. For showing, never for comparing.</summary>
    public string Name { get; }

    /// <summary>The name for a file from which the port is opened again. It says where the secrets are found.</summary>
    public string StoredName => Login == Login.None ? Name : ServerUrl.Naming(Name, Login);

    public Login Login { get; private set; }

    public EndpointScheme Scheme { get; }

    /// <summary>What follows the scheme; for a serial port, the whole name.</summary>
    public string Address { get; }

    /// <summary>The one spelling of this place, with links followed as they stood when it was parsed.</summary>
    public string Key { get; }

    /// <returns>The prefix is empty for a serial port, and otherwise in lower case, as in tcp://.</returns>
    public static (string Prefix, string Address) Split(string name)
    {
        var at = name.IndexOf(Separator, StringComparison.Ordinal);
        var length = at < 0 ? 0 : at + Separator.Length;
        return (name[..length].ToLowerInvariant(), name[length..]);
    }

    /// <summary>The same place with a login, which comes before what its URL has.</summary>
    public Endpoint With(Login login)
    {
        if (login == Login.None)
        {
            return this;
        }

        Scheme.CheckLogin(login);
        var copy = (Endpoint)MemberwiseClone();
        copy.Login = login.Or(Login);
        return copy;
    }

    /// <summary>Whether a name leads to this place.</summary>
    public bool IsSpelt(string name) => Split(name).Prefix == Scheme.Prefix && Equals(new Endpoint(name, Scheme));

    public bool Equals(Endpoint? other) => Key == other?.Key;

    public override bool Equals(object? obj) => Equals(obj as Endpoint);

    public override int GetHashCode() => Key.GetHashCode();

    public override string ToString() => Name;
}

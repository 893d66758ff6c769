namespace RadioTools;

/// <summary>A kind of endpoint: a row in the table that a <see cref="PortOpener"/> is given.</summary>
/// <param name="prefix">As in tcp://, or empty for serial ports.</param>
internal abstract class EndpointScheme(string prefix)
{
    public string Prefix => prefix;

    /// <summary>The one family that such an endpoint can lead to. No other's bytes may be tried on it.</summary>
    public virtual RadioFamily? OnlyFamily => null;

    /// <summary>Its addresses are URLs of a server, which may hold a password.</summary>
    public virtual bool HasHost => false;

    /// <summary>The canonical spelling of an address. It never throws: a bad address is its own key.</summary>
    public abstract string KeyOf(string address);

    /// <summary>Refuses an endpoint that could never be opened, without touching anything.</summary>
    public virtual void Check(Endpoint endpoint) => CreateTransport(new(endpoint)).Dispose();

    /// <summary>Refuses the parts of a login that would be ignored.</summary>
    public virtual void CheckLogin(Login login) =>
        throw RadioException.Argument("Only a gateway takes a token, a user or a certificate. Leave them out.");

    /// <summary>Null where the user has to name the protocol.</summary>
    public virtual RadioFamily? ImpliedFamily(PortSettings settings) => OnlyFamily;

    public abstract Transport CreateTransport(PortSettings settings);

    /// <summary>Fills in the variant and the rate where the user left them out, and makes the transport.</summary>
    public virtual (PortSettings Settings, Transport Transport) Prepare(PortSettings settings, RadioFamily family)
    {
        settings = settings.WithDefaultsOf(family);
        return (settings, CreateTransport(settings));
    }
}

using System.Collections.Concurrent;

namespace RadioTools;

/// <summary>What is known of the radio at an endpoint without asking it.</summary>
internal sealed record KnownRadio(RadioFamily Family, string Variant, int BaudRate, bool HoldsOldAnswers);

/// <summary>Parses and opens endpoints, for the families and schemes that it is given.</summary>
/// <param name="findServed">The radio that this process itself serves at an endpoint, if any.</param>
internal sealed class PortOpener(
    IReadOnlyList<RadioFamily> families,
    IReadOnlyList<EndpointScheme> schemes,
    Func<Endpoint, KnownRadio?> findServed
)
{
    private readonly ConcurrentDictionary<string, Endpoint> _checked = new();
    private readonly ConcurrentDictionary<Endpoint, Login> _logins = new();

    public IReadOnlyList<RadioFamily> Families => families;

    /// <summary>Null for an unknown scheme.</summary>
    public Endpoint? TryParse(string name)
    {
        var (prefix, _) = Endpoint.Split(name);
        return schemes.FirstOrDefault(scheme => scheme.Prefix == prefix) is { } known ? new(name, known) : null;
    }

    public Endpoint Parse(string name)
    {
        if (TryParse(name) is { } endpoint)
        {
            var hasStrayLogin = !endpoint.Scheme.HasHost && MistypedName.HasLogin(endpoint.Address);
            return hasStrayLogin
                ? throw RadioException.Argument($"{endpoint.Scheme.Prefix} takes no login. Leave user:password@ out.")
                : endpoint;
        }

        var prefixes = schemes.Select(scheme => scheme.Prefix).Where(prefix => prefix.Length > 0).ToList();
        var choices = $"{string.Join(", ", prefixes.Take(prefixes.Count - 1))} or {prefixes[^1]}";
        var shown = ServerUrl.WithoutSecrets(name);
        var prefix = Endpoint.Split(name).Prefix;
        var hint = prefix.Contains("mqtt") && prefix.Contains("ws") ? " MQTT over WebSocket is not supported." : "";
        throw RadioException.Argument($"'{shown}' has an unknown scheme. Use a serial port's name, {choices}.{hint}");
    }

    /// <summary>
    /// Also refuses a name that could never be opened. A manifest repeats names, so each is checked once.
    /// </summary>
    public Endpoint ParseAndCheck(string name) => _checked.GetOrAdd(name, _ =>
        {
            var endpoint = Parse(name);
            endpoint.Scheme.Check(endpoint);
            return endpoint;
        });

    /// <summary>
    /// Keeps a manifest's login for every opening of that place: by its other rows, or by a rollback.
    /// </summary>
    /// <returns>False when another login is known there already.</returns>
    public bool Remember(Endpoint endpoint) =>
        endpoint.Login == Login.None || _logins.GetOrAdd(endpoint, endpoint.Login) == endpoint.Login;

    /// <summary>The family that was named, or that the endpoint implies.</summary>
    public RadioFamily FamilyOf(Endpoint endpoint, string? protocol)
    {
        var named = protocol is null ? null : RadioFamily.Named(families, protocol);
        var implied = endpoint.Scheme.ImpliedFamily(new(endpoint) { Protocol = protocol });
        if (named is not null && implied is not null && named != implied)
        {
            throw RadioException.Argument(
                $"{endpoint} speaks {implied.Protocol}, not {named.Protocol}. Leave the protocol out."
            );
        }

        return named ?? implied ?? findServed(endpoint)?.Family ?? throw NeedsProtocol(endpoint);
    }

    public RadioPort Open(PortSettings settings, CancellationToken token)
    {
        if (_logins.TryGetValue(settings.Endpoint, out var login))
        {
            settings = settings with { Endpoint = settings.Endpoint.With(login) };
        }

        var family = FamilyOf(settings.Endpoint, settings.Protocol);
        if (settings.Handshake != "None" && !family.HasHandshake)
        {
            throw RadioException.Argument($"{family.Protocol} has no wake-up handshake. Leave -Handshake out.");
        }

        var served = settings.Protocol is null ? findServed(settings.Endpoint) : null;
        var variant = settings.Variant is null ? null : family.PickVariant(settings.Variant);
        var given = (settings with { Protocol = family.Protocol, Variant = variant }).WithDefaultsOf(served);
        var (complete, transport) = settings.Endpoint.Scheme.Prepare(given, family);
        transport.MayHoldOldBytes = () => findServed(settings.Endpoint)?.HoldsOldAnswers != false;
        var port = new RadioPort(complete, family, transport, bytes => FrameSniffer.Recognize(families, bytes));
        port.Link.Open(token);
        return port;
    }

    private RadioException NeedsProtocol(Endpoint endpoint)
    {
        if (endpoint.Scheme is SerialScheme && MistypedName.IsMeantForServer(endpoint.Name))
        {
            return RadioException.Argument($"There is no serial port {endpoint}. {MistypedName.Remedy}");
        }

        var choices = string.Join(", ", families.Select(family => family.Protocol));
        return RadioException.Argument(
            $"{endpoint} needs a protocol: {choices}. Find-RadioDevice can tell which it is."
        );
    }
}

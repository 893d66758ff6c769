using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>
/// A server's URL, taken apart by hand: a parser of URLs would cut a password at its first / or #, and show the rest.
/// </summary>
internal sealed class ServerUrl
{
    /// <summary>Stands for an option that is malformed, and may be a secret.</summary>
    private const string Stray = Secret.Mask;

    private readonly string _scheme;
    private readonly string _userInfo;
    private readonly List<string> _options;

    public ServerUrl(string name)
    {
        var address = Endpoint.Split(name).Address;
        _scheme = name[..^address.Length];
        var userEnd = EndOfUserInfo(address);
        _userInfo = address[..Math.Max(0, userEnd)];
        var parts = WithSecretsAsOptions(address[(userEnd + 1)..]).Split(['?'], 2);
        Place = parts[0];
        List<string> given = parts is [_, var query] ? [.. query.Split('&').Where(option => option.Length > 0)] : [];
        _options = [.. given.Select((option, at) => IsStray(option, given.Take(at)) ? Stray : option)];
    }

    /// <summary>The host, the port and the path.</summary>
    public string Place { get; }

    /// <summary>As it was spelt, without a user or any secret.</summary>
    public string Name =>
        _scheme + Join(MistypedName.MaskPlace(Place), _options.Where(option => !LooksSecret(KeyOf(option))));

    public bool HasUserInfo => _userInfo.Length > 0;

    /// <summary>What follows the scheme, without all that belongs to the login.</summary>
    public string Address => Join(Place, _options.Where(option => !IsOfLogin(KeyOf(option))));

    public Login Login
    {
        get
        {
            var user = _userInfo.Length == 0 ? [] : _userInfo.Split([':'], 2).Select(Uri.UnescapeDataString).ToList();
            return new()
            {
                Token = Option("token"),
                TokenVariable = Option("tokenVariable"),
                UserName = user.FirstOrDefault() ?? Option("user"),
                Password = user.ElementAtOrDefault(1) ?? Option("password"),
                PasswordVariable = Option("passwordVariable"),
                Thumbprint = Option("thumbprint"),
                CaCertificatePath = Option("caCertificatePath"),
                ClientCertificatePath = Option("clientCertificate"),
                ClientKeyPath = Option("clientKeyPath"),
                ClientCertificatePasswordVariable = Option("clientCertificatePasswordVariable"),
            };
        }
    }

    /// <summary>For any text that a user gave as a port's name.</summary>
    public static string WithoutSecrets(string name)
    {
        var scheme = Endpoint.Split(name).Prefix;
        var hasScheme = scheme.Length > 0 && scheme[..^"://".Length].All(char.IsLetterOrDigit);
        return hasScheme ? new ServerUrl(name).Name : MistypedName.WithoutSecrets(name);
    }

    /// <summary>A name with the parts of a login that may be stored.</summary>
    public static string Naming(string name, Login login)
    {
        var url = new ServerUrl(name);
        var added = StorableParts(login)
            .Where(part => part.Value is not null)
            .Select(part => $"{part.Key}={Uri.EscapeDataString(part.Value!)}");
        return url._scheme + Join(url.Place, url._options.Where(option => !IsOfLogin(KeyOf(option))).Concat(added));
    }

    public string? Option(string key) =>
        _options.FindLast(option => Names.Same(KeyOf(option), key))?.Split(['='], 2) is [_, { Length: > 0 } value]
            ? Uri.UnescapeDataString(value)
            : null;

    /// <summary>A mistyped or empty option would otherwise lead to another gateway unnoticed.</summary>
    public void RefuseOptionsBut(params string[] known)
    {
        if (_options.Contains(Stray))
        {
            throw RadioException.Argument("An option is not of the form key=value. In a value, write & as %26.");
        }

        foreach (var key in _options.Select(KeyOf))
        {
            if (!known.Any(option => Names.Same(option, key)))
            {
                var ofLogin = StorableParts(Login.None).Select(part => part.Key);
                throw Names.Unknown(key, "an option of this endpoint", [.. known, .. ofLogin]);
            }

            if (Option(key) is null || _options.Count(option => Names.Same(KeyOf(option), key)) > 1)
            {
                throw RadioException.Argument($"The option {key} needs one value, as in ?{key}=value.");
            }
        }
    }

    private static (string Key, string? Value)[] StorableParts(Login login) =>
        [
            ("tokenVariable", login.TokenVariable),
            ("user", login.PasswordVariable is null ? null : login.UserName),
            ("passwordVariable", login.PasswordVariable),
            ("thumbprint", login.Thumbprint),
            ("caCertificatePath", login.CaCertificatePath),
            ("clientCertificate", login.ClientCertificatePath),
            ("clientKeyPath", login.ClientKeyPath),
            ("clientCertificatePasswordVariable", login.ClientCertificatePasswordVariable),
        ];

    /// <summary>The last @ ahead of the first option, whose value may have one too; -1 when there is none.</summary>
    private static int EndOfUserInfo(string address)
    {
        if (!address.Contains('@'))
        {
            return -1;
        }

        const string FirstOption =
            @"\?(gateway|request|response|local|user|token|password|thumbprint|client|caCertificate)\w*=";
        var option = Regex.Match(address, FirstOption, RegexOptions.IgnoreCase);
        return (option.Success ? address[..option.Index] : address).LastIndexOf('@');
    }

    /// <summary>A secret behind the wrong separator would otherwise be shown as part of a path or a topic.</summary>
    private static string WithSecretsAsOptions(string address) =>
        Regex.Replace(address, "(?i)[?&;#,/ ](?=(token|password)=)", separator =>
            address[..separator.Index].Contains('?') ? "&" : "?"
        );

    /// <summary>It may be a token without its key, or the rest of a password that has an ampersand.</summary>
    private static bool IsStray(string option, IEnumerable<string> earlier)
    {
        var followsSecret = earlier.Select(KeyOf).Any(LooksSecret);
        return !Regex.IsMatch(KeyOf(option), @"^[\w.-]*$") || (followsSecret && !option.Contains('='));
    }

    private static string KeyOf(string option) => option.Split('=')[0];

    private static bool IsOfLogin(string key) =>
        Names.Same(key, "token")
        || Names.Same(key, "password")
        || StorableParts(Login.None).Any(part => Names.Same(key, part.Key));

    /// <summary>A mistyped key is refused, and that message must not show its value either.</summary>
    private static bool LooksSecret(string key) =>
        Regex.IsMatch(key, "(?i)^(?!.*variable$).*(to?e?k|pas|ps?w|secret|auth|key|cred|login|bearer)");

    private static string Join(string place, IEnumerable<string> options) =>
        string.Join("&", options) is { Length: > 0 } query ? $"{place}?{query}" : place;
}

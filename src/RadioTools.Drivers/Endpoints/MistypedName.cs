using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>A server's URL that has lost its shape, and may hold a secret where no parser would look for one.</summary>
internal static class MistypedName
{
    public const string Remedy = "A server's name starts with a scheme and ://, as in tcp://192.0.2.10:4001.";

    /// <summary>As in mqtt:/ or ws//.</summary>
    private const string BrokenScheme = @"^\s*[A-Za-z]\w*([:;][/\\]+|[/\\]{2,})";

    /// <summary>The shape of a gateway's token: a kind, a number and the secret.</summary>
    private const string Token = @"[^/;]+;\d+;.*";

    /// <summary>Whether a name with no scheme was meant for a server, and so is no serial port.</summary>
    public static bool IsMeantForServer(string name)
    {
        var isPath = name is ['/', not '/', ..] or ['\\' or '.', ..];
        return !isPath && name.TrimEnd(':').IndexOfAny([':', '@', '=', ';']) >= 0 && !File.Exists(name);
    }

    /// <summary>For a name that does not start with a scheme.</summary>
    public static string WithoutSecrets(string name)
    {
        if (!IsMeantForServer(name))
        {
            return name;
        }

        const string StandIn = "any://";
        var scheme = Regex.Match(name, BrokenScheme).Value;
        var url = new ServerUrl(StandIn + name[scheme.Length..]);
        return scheme + (url.HasUserInfo ? $"{Secret.Mask}@" : "") + url.Name[StandIn.Length..];
    }

    /// <summary>Masks what stands for a port and is no number, as in user:password, and a token in the path.</summary>
    public static string MaskPlace(string place)
    {
        var authority = place.Split('/', '\\')[0];
        var colon = authority.IndexOf(':', authority.IndexOf(']') + 1);
        if (colon >= 0 && !authority[(colon + 1)..].All(char.IsDigit))
        {
            return $"{authority[..colon]}:{Secret.Mask}";
        }

        return place.Contains(';') ? Regex.Replace(place, Token, Secret.Mask) : place;
    }

    /// <summary>Whether the address of something that is no server starts with user:password@.</summary>
    public static bool HasLogin(string address) =>
        address.Contains('@') && Regex.IsMatch(address, @"^[^/\\?:]+:[^/\\].*@");
}

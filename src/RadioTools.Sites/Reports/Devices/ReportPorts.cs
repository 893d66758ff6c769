using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>A port on a computer.</summary>
/// <param name="Name">As it was first spelt. Empty for results that name no port.</param>
internal sealed record ReportPort(int Number, string Name, bool IsOnly)
{
    public const int LongestLabel = 20;

    public static readonly ReportPort None = new(0, "", IsOnly: false);

    public bool IsLong => Name.Length > LongestLabel;

    /// <summary>What stands beside a device. The only port is named at the top of the page instead.</summary>
    public string Label =>
        this switch
        {
            { IsOnly: true } => "",
            { IsLong: true } => $"Port {Number}",
            _ => Name,
        };
}

/// <summary>The ports of a report. Each is one however it was spelt.</summary>
internal sealed class ReportPorts
{
    /// <summary>A log from Windows may be read where such names are files.</summary>
    private static readonly Regex WindowsPort = new(@"^(?:\\\\\.\\)?(COM[0-9]+):?$", RegexOptions.IgnoreCase);

    private readonly Dictionary<(string Site, string Name), ReportPort> _bySpelling = [];

    /// <param name="keyOf">Gives the canonical key of a port's name.</param>
    public ReportPorts(List<Fact> facts, Func<string, string> keyOf)
    {
        string KeyOf(string name) =>
            WindowsPort.Match(name) is { Success: true } match ? match.Groups[1].Value.ToUpperInvariant() : keyOf(name);

        var spellings = facts.Select(SpellingOf).Where(port => port.Name.Length > 0).Distinct();
        var ports = spellings.ToLookup(port => (port.Site.ToUpperInvariant(), KeyOf(port.Name)));
        foreach (var same in ports)
        {
            var (site, name) = same.First();
            var shown = ServerUrl.WithoutSecrets(name);
            All.Add(new(All.Count + 1, site.Length == 0 ? shown : $"{site}: {shown}", IsOnly: ports.Count == 1));
            same.ToList().ForEach(spelling => _bySpelling[spelling] = All[^1]);
        }
    }

    public List<ReportPort> All { get; } = [];

    public ReportPort Of(Fact fact)
    {
        if (_bySpelling.TryGetValue(SpellingOf(fact), out var port))
        {
            return port;
        }

        // A log may have left the port out.
        return !fact.Device.IsLocal && All is [var only] ? only : ReportPort.None;
    }

    private static (string Site, string Name) SpellingOf(Fact fact) => (fact.Site, fact.Device.Port ?? "");
}

namespace RadioTools;

/// <summary>Collects facts, and sorts them by device and section once it has them all.</summary>
/// <param name="keyOf">Gives the canonical key of a port's name.</param>
internal sealed class SiteReport(IReadOnlyList<ReportSection> sections, Func<string, string> keyOf)
{
    /// <summary>Every release has its name in the line under the title.</summary>
    public static readonly FileKind Kind = FileKind.Renewed("report", head =>
        head.Contains("</h1><p>Made with RadioTools") || head.Contains("</h1><p>RadioTools, ")
    );

    private readonly List<Fact> _facts = [];

    /// <summary>Times that came as text. They are read together, since one date does not show its culture.</summary>
    private readonly List<(Fact Fact, string Text)> _loggedTimes = [];

    public bool IsEmpty => _facts.Count == 0;

    /// <param name="time">As the result gave it.</param>
    public void Add(Fact fact, object? time = null)
    {
        _facts.Add(fact);
        switch (time)
        {
            case DateTime given:
                fact.Time = given.Kind == DateTimeKind.Utc ? given.ToLocalTime() : given;
                break;
            case DateTimeOffset given:
                fact.Time = given.LocalDateTime;
                break;
            case string text:
                _loggedTimes.Add((fact, text));
                break;
        }
    }

    /// <summary>One self-contained page. It shows only what facts hold, so no key.</summary>
    public string Render(string title, DateTimeOffset time, Action<string> warn)
    {
        var times = LoggedValues.ParseTimes(_loggedTimes.Select(logged => logged.Text), warn);
        foreach (var (fact, text) in _loggedTimes.Where(logged => times.ContainsKey(logged.Text)))
        {
            fact.Time = times[text];
        }

        var ports = new ReportPorts(_facts, keyOf);
        var devices = DeviceRoster.Of(_facts, ports);
        var parts = sections.Select(section => section.Fill(devices.SelectMany(device => device.Facts)));
        return ReportPage.Draw(title, time, ports.All, new(devices), [.. parts]);
    }
}

using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>What the prose above some rows says of them. Other prose is counted as unused.</summary>
internal sealed class Heading(LineTally unused)
{
    private const int MostKnown = 256;

    /// <summary>What dump programs print around their rows.</summary>
    private static readonly Regex Title = Patterns.Of(
        @"^((label|path|follow|filter|node \d):|(offset|address)\b"
            + @"|(\S{1,5}[,;\t])?time\b.*[,;\t]|(unsigned|static|const) .*=)"
    );

    /// <summary>A sniffer's name for a port, or the array of one side of a connection.</summary>
    private static readonly Regex Sender = Patterns.Of(
        @"^(: *)?(?<name>[a-z/\\][\w/\\.-]{0,60}):?$|^char (?<name>peer\d)_\d+\[\]"
    );

    /// <summary>A relay's arrows follow the order of its arguments.</summary>
    private static readonly Regex Relay = Patterns.Of(@"^(?<name>[<>]) +length=\d+ from=");

    private static readonly Regex Port = Patterns.Of(@"^:|^[<>]|^char |[/\\]|^com\d");

    /// <summary>A label that says only that bytes follow.</summary>
    private static readonly Regex Neutral = Patterns.Of("^(hex|data|bytes|payload|raw|buffer)$");

    private readonly Dictionary<string, (string Name, bool IsPort, string? Layer)> _known = [];

    /// <summary>The numbers of the lines whose stamp and direction no row has used yet; 0 for none.</summary>
    private (int Stamp, int Mark) _waiting;

    /// <summary>A stamped line gave a direction, which holds through the details that are listed under it.</summary>
    private bool _isInRecord;

    /// <summary>A heading of one word. It names a port only if rows with a character column follow it.</summary>
    private string _word = "";

    public DateTime? Time { get; private set; }

    public Way Way { get; private set; }

    public string Lane { get; private set; } = "";

    public string? Layer { get; private set; }

    public string Label { get; private set; } = "";

    /// <summary>No row has come since the last prose.</summary>
    public bool IsFresh { get; private set; }

    /// <summary>The prose had a direction and ended in a colon, so one message follows.</summary>
    public bool Announces { get; private set; }

    /// <summary>The rows are the two sides of a connection, the server's indented.</summary>
    public bool IsOfConnection { get; private set; }

    public static bool IsTitle(LogLine prose) => Title.IsMatch(prose.Label) || !prose.Label.Any(char.IsLetterOrDigit);

    public void ReadProse(int number, LogLine prose)
    {
        var text = prose.Label;
        if (_isInRecord && prose is { IsStamped: false, Way: Way.Unknown, Route: null } && text is not [.., ':'])
        {
            Skip(IsTitle(prose) ? 0 : number);
            return;
        }

        var (name, isPort, layer) = WordsOf(text);
        var isPath = name is ['/', ..];
        var isMark = prose.Way != Way.Unknown && !isPath && name is not ("<" or ">");
        _word = isMark ? "" : name;
        Lane = (name.Length > 0 ? Marks.BusLaneOf(name) : null) ?? (isPort ? _word : "");
        Way = Lane.Length == 0 ? prose.Way : Marks.WayOfLane(isPath ? "" : Lane);
        if (Lane.Length == 0 && prose.Route is { } route)
        {
            Lane = route.Lane;
        }

        _isInRecord = (prose.IsStamped || _isInRecord) && (Way != Way.Unknown || prose.Route is not null);
        Label = text;
        Time = prose.Time ?? Time;
        Layer = layer;
        Announces = isMark && text is [.., ':'];
        IsOfConnection |= text.StartsWith("Follow:", StringComparison.Ordinal);
        IsFresh = true;
        Count(number, prose);
    }

    /// <summary>A row with a stamp or a label of its own heads the rows below it.</summary>
    public void ReadRow(LogLine row)
    {
        if (IsFresh && Lane.Length == 0 && row.HasColumn)
        {
            Lane = _word;
        }

        var isUnmarked = row is { Way: Way.Unknown, Route: null };
        var isAnnounced = IsFresh && Way != Way.Unknown && (Announces || row.Length is not null);
        var inherits = isUnmarked && (isAnnounced || (!row.IsStamped && !NamesSender(row)));
        if (!inherits)
        {
            Lane = row.Route?.Lane ?? row.Lane ?? "";
            Label = row.Label;
            Way = isUnmarked && Lane.Length > 0 ? Marks.WayOfLane(Lane) : row.Way;
            Layer = Marks.LayerOf(row.Label);
            Announces = false;
            Skip(_waiting.Mark);
        }

        if (row.IsStamped && !isAnnounced && _waiting.Stamp != _waiting.Mark)
        {
            Skip(_waiting.Stamp);
        }

        Time = row.Time ?? Time;
        IsFresh = false;
        _isInRecord = false;
        _waiting = default;
    }

    public void Finish()
    {
        Skip(_waiting.Mark);
        Skip(_waiting.Stamp == _waiting.Mark ? 0 : _waiting.Stamp);
    }

    /// <summary>A log has few kinds of heading, so each is taken apart once.</summary>
    private (string Name, bool IsPort, string? Layer) WordsOf(string text)
    {
        if (_known.TryGetValue(text, out var words))
        {
            return words;
        }

        var name = (Relay.Match(text) is { Success: true } relay ? relay : Sender.Match(text)).Text("name");
        words = (name, Port.IsMatch(text) || Marks.WayOfLane(name) != Way.Unknown, Marks.LayerOf(text));
        if (_known.Count < MostKnown)
        {
            _known[text] = words;
        }

        return words;
    }

    private bool NamesSender(LogLine row) => row.Lane is not null && !(_isInRecord && Neutral.IsMatch(row.Lane));

    private void Count(int number, LogLine prose)
    {
        if (!prose.IsStamped && IsTitle(prose))
        {
            return;
        }

        var isMarked = Way != Way.Unknown || _word.Length > 0 || prose.Route is not null;
        if (prose.IsStamped)
        {
            Finish();
            _waiting = (number, isMarked ? number : 0);
        }
        else if (isMarked)
        {
            Skip(_waiting.Mark == _waiting.Stamp ? 0 : _waiting.Mark);
            _waiting.Mark = number;
        }
        else
        {
            Skip(number);
        }
    }

    private void Skip(int number)
    {
        if (number > 0)
        {
            unused.Skip(number);
        }
    }
}

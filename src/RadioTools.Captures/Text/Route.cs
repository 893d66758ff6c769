using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>
/// What an arrow says. Programs disagree on which way is out, so it only names a lane and suggests a direction.
/// </summary>
internal sealed record Route(string Lane, Way Way)
{
    private const char Arrow = '→';
    private const string Party = @"[a-z][\w./]{1,40}|\d{1,3}(\.\d{1,3}){3}([:.]\d{1,5})?";

    private static readonly Regex Parties = Patterns.Of(
        $@"(?<![\w.])(?<left>{Party}) ?(-*>|<-*|=>|<=|→|←) ?(?<right>{Party})"
    );

    private static readonly Route Rightward = new($"{Arrow}", Way.Sent);
    private static readonly Route Leftward = new($"{Arrow}{Arrow}", Way.Received);

    /// <summary>Whether a lane is that of an arrow with no parties.</summary>
    public static bool IsPlain(string lane) => lane == Rightward.Lane || lane == Leftward.Lane;

    /// <returns>Null where the label's mark is no arrow.</returns>
    public static Route? Of(string label)
    {
        var mark = Marks.Find(label);
        if (!mark.Success || Marks.IsWord(mark))
        {
            return null;
        }

        var plain = Marks.WayOf(mark) == Way.Sent ? Rightward : Leftward;
        var parties = Parties.Match(label);
        if (!parties.Success)
        {
            // A word beside the arrow is the surer sign.
            return Marks.IsWord(mark.NextMatch()) ? null : plain;
        }

        var (left, right) = (parties.Text("left"), parties.Text("right"));
        var (from, to) = plain == Rightward ? (left, right) : (right, left);
        var way = (Marks.WayOfParty(from), Marks.WayOfParty(to)) switch
        {
            (Way.Sent, not Way.Sent) or (Way.Unknown, Way.Received) => Way.Sent,
            (Way.Received, not Way.Received) or (Way.Unknown, Way.Sent) => Way.Received,
            _ => Way.Unknown,
        };

        // Other words around an arrow may be a logger's level and a command's name, which change from line to line.
        var areAddresses = char.IsDigit(left[0]) || (char.IsDigit(left[^1]) && char.IsDigit(right[^1]));
        return way != Way.Unknown || areAddresses ? new($"{from}{Arrow}{to}", way) : plain;
    }
}

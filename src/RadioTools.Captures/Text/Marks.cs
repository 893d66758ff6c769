using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>The words and arrows by which captures give a direction.</summary>
internal static class Marks
{
    /// <summary>The brackets of a tag such as &lt;dbg&gt; are no arrows.</summary>
    private static readonly Regex Mark = Patterns.Fast(
        @"(?<sent>\b(tx|sent|send|sending|out|write|written|request|req)\b|(?<!-)-+>|=>|(?<!<[a-z]{3,7})>+|→)"
            + @"|\b(rx|recv|received|receive|in|read|response|rsp|confirmation)\b|<-+|<=|<+(?![a-z]{3,7}>)|←"
    );

    /// <summary>Rarer words for a direction, and those inside a name such as IRP_MJ_WRITE.</summary>
    private static readonly Regex RareMark = Patterns.Fast(
        @"(?<![a-z])((?<sent>txd?|write|wrote|writing|transmit(ted)?|outgoing|to (the )?device)"
            + @"|rxd?|read|receiving|rcvd?|incoming|answer|reply|from (the )?device)(?![a-z])"
    );

    private static readonly Regex Side = Patterns.Of(
        @"^\W*((?<sent>tcp|net|host|pc|dte|app|client|master)"
            + @"|term|dev|device|dce|radio|modem|module|server|slave)\W*$"
    );

    private static readonly Regex BusLine = Patterns.Of(@"(?<![a-z])((?<mosi>mosi|copi)|miso|cipo)(?![a-z])");
    private static readonly Regex Layer = Patterns.Fast(@"\b(to|from) (?<name>[a-z][a-z ]{0,40}):");

    private static readonly Regex Number = Patterns.Of(@"^(0x)?([0-9a-f]{2,}|\d)$");
    private static readonly Regex Words = Patterns.Of(@"\d+(\.\d+){3}|\w+");

    public static bool IsWord(Match mark) => mark.Success && char.IsLetter(mark.Value[0]);

    /// <summary>The words of a label that stay the same from row to row.</summary>
    public static string NameIn(string label) => string.Join(" ", WordsOf(label).Where(word => !Number.IsMatch(word)));

    /// <summary>The direction of what a party with this name sends.</summary>
    public static Way WayOfParty(string name) => WayOf(Side.Match(name));

    public static Match Find(string text) => Mark.Match(text) is { Success: true } mark ? mark : RareMark.Match(text);

    public static Way WayOf(Match mark) =>
        mark switch
        {
            { Success: false } => Way.Unknown,
            _ when mark.Has("sent") => Way.Sent,
            _ => Way.Received,
        };

    /// <summary>What the name of a wire or of a sender suggests.</summary>
    public static Way WayOfLane(string name) => WayOf(Find(name) is { Success: true } mark ? mark : Side.Match(name));

    /// <summary>Null unless the text names a data line of a bus.</summary>
    public static string? BusLaneOf(string text) =>
        BusLine.Match(text) switch
        {
            { Success: false } => null,
            var line when line.Has("mosi") => Chunk.MosiLane,
            _ => Chunk.MisoLane,
        };

    /// <summary>The other party in words such as "Sending to the port:".</summary>
    public static string? LayerOf(string text) =>
        text.Length >= "to x:".Length && Layer.Match(text) is { Success: true } layer ? layer.Text("name") : null;

    private static IEnumerable<string> WordsOf(string text) =>
        Words.Matches(text).Cast<Match>().Select(word => word.Value);
}

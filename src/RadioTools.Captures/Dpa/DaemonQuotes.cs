using System.Text.RegularExpressions;

namespace RadioTools.Dpa;

/// <summary>The DPA messages in a JSON message of the gateway daemon, which a log may have cut or quoted.</summary>
internal static class DaemonQuotes
{
    private const string Quote = @"\\?""";
    private const string Colon = @"\s*:\s*";

    private static readonly string[] Steps = ["request", "confirmation", "response"];

    private static readonly Regex Member = new(
        $@"""(?<name>(request|confirmation|response)(_?ts)?|rData){Quote}{Colon}{Quote}(?<value>[^""\\]*){Quote}",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    );

    private static readonly Regex Status = new($@"""status{Quote}{Colon}(-?\d{{1,4}})\b");
    private static readonly Regex Answer = new($@"""rsp{Quote}");
    private static readonly Regex Question = new($@"""req{Quote}");

    /// <returns>Null for other text.</returns>
    public static List<Chunk>? Read(Chunk place, string text, Func<string, DateTime?> readStamp)
    {
        var members = Member.Matches(text).Cast<Match>().ToList();
        if (members.Count == 0 && !text.Contains("\"mType"))
        {
            return null;
        }

        if (WasTurnedAway(text))
        {
            return [];
        }

        var steps = StepsOf(place, members, readStamp);
        return steps.Count > 0 ? steps : PayloadOf(place, text, members);
    }

    private static bool WasTurnedAway(string text)
    {
        var match = Status.Match(text);
        var status = match.Success && int.TryParse(match.Groups[1].Value, out var number) ? number : 0;
        return status is DaemonApi.QueueFull or DaemonApi.BadRequest or DaemonApi.Exclusive
            || text.Contains($"\"{DaemonApi.Error}");
    }

    /// <summary>A verbose answer lists each step of each transaction, with its time after it.</summary>
    private static List<Chunk> StepsOf(Chunk place, List<Match> members, Func<string, DateTime?> readStamp)
    {
        List<Chunk> chunks = [];
        var places = new Dictionary<string, int>();
        foreach (var member in members)
        {
            var name = member.Groups["name"].Value.ToLowerInvariant();
            var value = member.Groups["value"].Value;
            if (Array.Find(Steps, step => name.StartsWith(step, StringComparison.Ordinal)) is not { } step)
            {
                continue;
            }

            if (name != step && places.TryGetValue(step, out var at))
            {
                chunks[at] = chunks[at] with { Time = readStamp(value) ?? place.Time };
            }

            places.Remove(step);
            if (name == step && HexText.TryParse(value, out _) is { Length: > 0 } bytes)
            {
                places[step] = chunks.Count;
                chunks.Add(Quoted(place, bytes, step == Steps[0] ? Way.Sent : Way.Received));
            }
        }

        return chunks;
    }

    private static List<Chunk> PayloadOf(Chunk place, string text, List<Match> members)
    {
        var unanswered = Question.IsMatch(text) ? Way.Sent : Way.Unknown;
        var way = Answer.IsMatch(text) ? Way.Received : unanswered;
        var payloads = members
            .Where(member => member.Groups["name"].Value == "rData")
            .Select(member => HexText.TryParse(member.Groups["value"].Value, out _))
            .DefaultIfEmpty(way == Way.Received ? ResponseOfNumbers(text) : null);
        var filled = payloads.Where(bytes => bytes?.Length > 0);
        return [.. filled.Select(bytes => Quoted(place, bytes!, way, way == Way.Sent))];
    }

    private static byte[]? ResponseOfNumbers(string text)
    {
        var reply = DaemonReply.TryRead(text[Math.Max(0, text.IndexOf('{'))..]);
        return reply?.Type == DaemonApi.RawHdp ? reply.Response : null;
    }

    private static Chunk Quoted(Chunk place, byte[] bytes, Way way, bool isQuestion = false) =>
        place with
        {
            Bytes = bytes,
            Way = way,
            Layer = isQuestion ? "question" : "answer",
            IsOnlyAsked = isQuestion,
            IsDotted = true,
        };
}

using System.Text.RegularExpressions;

namespace RadioTools.Avisaro;

/// <summary>The text interface: command lines, and answers that end in a prompt.</summary>
internal static class AvisaroTextCommands
{
    public const int FirstTcpHandle = 101;
    public const int FirstUdpHandle = 201;
    public const int LastHandle = 300;
    public const int HandlesOfAKind = 100;
    public const int LongestStopSequence = 15;
    public const string FactoryStopSequence = "+++";

    public static readonly byte[] Prompt = [0x0D, 0x0A, 0x3E];

    public static CommandSpec[] All => AvisaroCommandTable.TextCommands;

    public static bool IsFileHandle(int handle) => handle < FirstTcpHandle;

    public static string VerbOf(string line) => line.Trim().Split(' ')[0].ToUpperInvariant();

    public static Effect EffectOf(string line) =>
        Array.Find(All, row => row.Name == VerbOf(line))?.Effect ?? Effect.Acts;

    /// <summary>A control character could start a second command, and a byte above 0x7F a packet.</summary>
    public static byte[] Encode(string line)
    {
        if (line.Trim().Length == 0)
        {
            throw RadioException.Argument("An Avisaro command cannot be empty.");
        }

        if (!line.All(IsPrintable))
        {
            const string Message =
                "An Avisaro command is one line of printable ASCII. "
                + "Line breaks and other characters are refused, so that text cannot add a second command.";
            throw RadioException.Argument(Message);
        }

        return (line + "\r\n").AsAscii();
    }

    /// <summary>One argument: a space would make it two.</summary>
    public static string Word(object? value, string name, int longest)
    {
        var word = Values.Format(value);
        var isWord = word.Length > 0 && word.Length <= longest && word.All(IsPrintable) && !word.Contains(' ');
        return isWord
            ? word
            : throw Values.Refuse(value, name, $"1 to {longest} printable ASCII characters with no space");
    }

    public static string IpAddress(object? value, string name)
    {
        var text = Values.Format(value).Trim();
        var parts = text.Split('.');
        var isAddress = parts.Length == 4 && parts.All(IsOctet);
        return isAddress ? text : throw Values.Refuse(value, name, "a dotted IPv4 address such as 192.168.0.74");
    }

    public static int? ErrorIn(string answer)
    {
        var match = Regex.Match(answer.Trim(), "^ERR ?([0-9]{1,3})$");
        return match.Success ? NumberIn(match.Groups[1]) : null;
    }

    /// <summary>Free sockets, whose handle is 0, are left out.</summary>
    public static List<AvisaroSocket> ReadSockets(string answer)
    {
        const string Line = @"^[ \t]*(?<type>TCP|UDP): *(?<handle>[0-9]{1,3}) +(?<state>[A-Z0-9]+)(?<rest>[^\r\n]*)";
        var sockets = new List<AvisaroSocket>();
        foreach (Match line in Regex.Matches(answer, Line, RegexOptions.Multiline))
        {
            string Field(string name) => line.Groups[name].Value.Trim();
            var handle = NumberIn(line.Groups["handle"]);
            if (handle != 0)
            {
                sockets.Add(new AvisaroSocket(Field("type"), handle, Field("state"), Field("rest")));
            }
        }

        return sockets;
    }

    /// <summary>The size in an answer to FSTAT? for a file. Null for a folder, or any other answer.</summary>
    public static long? FileSizeIn(string answer)
    {
        const string Entry = @"^\S+ +(?<size>[0-9]{1,10}) +[0-9]+/[0-9]+/[0-9]+ +[0-9:]+[ RHSA]*$";
        var match = Regex.Match(answer.Trim(), Entry);
        return match.Success ? long.Parse(match.Groups["size"].Value, CultureInfo.InvariantCulture) : null;
    }

    /// <summary>In the stop sequence and the prompt, \ddd is a decimal byte.</summary>
    public static byte[] Unescape(string text)
    {
        var letters = Regex.Replace(text, @"\\([0-9]{3})", match => ((char)NumberIn(match.Groups[1])).ToString());
        return [.. letters.Select(letter => (byte)letter)];
    }

    private static bool IsPrintable(char letter) => letter is >= ' ' and <= '~';

    private static bool IsOctet(string part) =>
        byte.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out _)
        && (part.Length == 1 || part[0] != '0');

    private static int NumberIn(Group digits) => int.Parse(digits.Value, CultureInfo.InvariantCulture);
}

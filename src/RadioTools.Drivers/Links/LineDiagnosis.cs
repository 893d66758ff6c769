using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>Tells when something other than a radio is on a line. Its lock guards only its own samples.</summary>
internal sealed class LineDiagnosis(Link link)
{
    private const int SampleBytes = 1024;
    private const int ShortestText = 8;
    private const byte TelnetCommand = 0xFF;
    private const byte TelnetWill = 0xFB;
    private const byte TelnetDont = 0xFE;
    private const byte LastTelnetOption = 49;
    private const string LoginPrompt = @"\b(login( as)?|user ?(name)?|password)( for \S+)? ?: *$";
    private const string ShellPrompt = @"\w@[\w.-]+[: ].*[#$]$|^[/~][\w/]* [#$]$|\b(ba|da|a)?sh: .*not found$";
    private const string InUse = @"\bin use\b|\bbusy\b|\balready (open|connected)|\btoo many\b|\blocked by\b";

    private readonly object _gate = new();
    private readonly List<byte> _greeting = [];
    private readonly List<byte> _recent = [];
    private long _sentAtConnect;
    private bool _isGreetingOver;
    private bool _hasRadioSpoken;

    /// <summary>A server or a console spoke for itself. A radio may still be behind one that speaks telnet.</summary>
    public bool IsRadioRuledOut =>
        Lines() is var lines && (DescribeRefusalOrLogin(lines) ?? DescribeBanner(lines)) is not null;

    /// <summary>Something has answered a request of this connection, if only in text.</summary>
    public bool HasAnswerCome => _isGreetingOver;

    public bool HasSent => link.Statistics.FramesSent > _sentAtConnect;

    private bool IsServer => link.Settings.Endpoint.Scheme.HasHost;

    public void Connected()
    {
        lock (_gate)
        {
            _greeting.Clear();
            _recent.Clear();
            _sentAtConnect = link.Statistics.FramesSent;
            _isGreetingOver = _hasRadioSpoken = false;
        }
    }

    public void StartListening()
    {
        lock (_gate)
        {
            _recent.Clear();
        }
    }

    public void Heard(byte[] buffer, int start, int count)
    {
        lock (_gate)
        {
            Keep(_greeting, buffer, start, _isGreetingOver ? 0 : count);
            Keep(_recent, buffer, start, count);
        }
    }

    /// <summary>Any program can send a line of text, but only a radio sends a checked frame.</summary>
    public void Decoded(RadioMessage message)
    {
        lock (_gate)
        {
            _hasRadioSpoken |= message.Kind != Kinds.Text;

            // What a radio answers in text, such as a file, must not be blamed for a later silence.
            _isGreetingOver |= HasSent;
        }
    }

    /// <summary>What is on the line instead of the radio, with the remedy. Null when nothing tells.</summary>
    public string? Describe() => DescribeSpeaker() ?? DescribeOtherReader();

    /// <summary>Null unless the bytes show a server or a console that speaks for itself.</summary>
    public string? DescribeSpeaker()
    {
        var lines = Lines();
        return DescribeRefusalOrLogin(lines) ?? DescribeTelnet() ?? DescribeBanner(lines);
    }

    /// <summary>Why a serial server may have hung up. Null for another endpoint, and once a radio was heard.</summary>
    public string? DescribeHangUp()
    {
        if (link.Settings.Endpoint.Scheme is not ServerScheme || _hasRadioSpoken || HasAnswerCome)
        {
            return null;
        }

        return ReadableLines() is [.., var last]
            ? $"The server's last words were '{Values.Shorten(last)}'. Check its serial port and its log."
            : "Check that the server runs, has its serial device, and serves no other client. "
                + "The next request reconnects.";
    }

    public string? DescribeText() =>
        ReadableLines() is [var first, ..]
            ? $"Text was heard instead of frames ('{Values.Shorten(first)}'). "
                + "Another kind of device, a console or a bootloader is on the line. Check the port and the protocol."
            : null;

    private static void Keep(List<byte> sample, byte[] buffer, int start, int count)
    {
        if (sample.Count < SampleBytes)
        {
            sample.AddRange(new ArraySegment<byte>(buffer, start, Math.Min(count, SampleBytes - sample.Count)));
        }
    }

    private static bool IsAscii(char letter) => letter is '\t' or (>= ' ' and <= '~');

    private static string? Matching(List<string> lines, string pattern) =>
        lines.Find(line => Regex.IsMatch(line, pattern, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant))
            is { } found
            ? string.Concat(found.Where(IsAscii))
            : null;

    private string? DescribeRefusalOrLogin(List<string> lines)
    {
        if (IsServer && Matching(lines, InUse) is { } refusal)
        {
            return $"The server says '{Values.Shorten(refusal)}', so its port is in use. "
                + "Close the other client, or end its session at the server.";
        }

        var login = Matching(lines, LoginPrompt);
        if ((login ?? Matching(lines, ShellPrompt)) is not { } prompt)
        {
            return null;
        }

        var remedy = IsServer
            ? "Use the server's data port and not its console, or turn the login off for that port."
            : "This is a computer's console: choose another port, or stop the getty that serves it.";
        var speaker = login is null ? "A shell" : "A login prompt";
        return $"{speaker} is on the line ('{Values.Shorten(prompt)}'), and no radio. {remedy}";
    }

    private string? DescribeTelnet() =>
        IsServer && NegotiatesTelnet()
            ? "The server speaks telnet, which changes the bytes of a frame. "
                + "Open it as rfc2217://, or set its port to raw TCP."
            : null;

    private string? DescribeBanner(List<string> lines) =>
        IsServer && Matching(lines, "^(SSH-[12]|HTTP/[12])") is { } banner
            ? $"The server says '{Values.Shorten(banner)}', so this is not its serial port. Check the port number."
            : null;

    /// <summary>Empty unless all that was heard is text. At a wrong rate, bytes do not come out as that.</summary>
    private List<string> ReadableLines()
    {
        var lines = Lines();
        var isText = lines.Sum(line => line.Length) >= ShortestText && lines.TrueForAll(line => line.All(IsAscii));
        return isText ? lines : [];
    }

    /// <summary>The lines heard. A server's greeting is kept, since it explains every later silence too.</summary>
    private List<string> Lines()
    {
        byte[] heard;
        lock (_gate)
        {
            heard = _hasRadioSpoken ? [] : [.. _greeting, (byte)'\n', .. _recent];
        }

        var text = string.Concat(heard.Select(value => (char)value));
        return [.. text.Split('\r', '\n').Select(line => line.Trim()).Where(line => line.Length > 0)];
    }

    /// <summary>
    /// Telnet's options may follow a banner. Some frames do pass a telnet server, so this holds after a radio spoke.
    /// </summary>
    private bool NegotiatesTelnet()
    {
        lock (_gate)
        {
            var afterBanner = _greeting.SkipWhile(value => IsAscii((char)value) || (char)value is '\r' or '\n');
            return afterBanner.ToList() is [TelnetCommand, >= TelnetWill and <= TelnetDont, <= LastTelnetOption, ..];
        }
    }

    private string? DescribeOtherReader()
    {
        var isDevice = Libc.IsLinux && link.Settings.Endpoint.Scheme is SerialScheme;
        return isDevice && PortHolders.Find(link.Settings.Name, ownDescriptors: int.MaxValue) is { } holder
            ? $"Another program has the port open too, without a lock, and may be taking the answers: {holder}. "
                + "Stop it, and try again."
            : null;
    }
}

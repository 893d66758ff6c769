using RadioTools.Avisaro;

namespace RadioTools.Simulators;

/// <summary>The text commands.</summary>
internal sealed class ModuleCommands(SimulatedModule module)
{
    private const int StreamPiece = 64;

    private TimeSpan _clockOffset;
    private int _lastError;

    public Arguments Settings { get; } = new() { ["StopSequence"] = AvisaroTextCommands.FactoryStopSequence };

    public ModuleFiles Files { get; } = new();

    public bool HasDisk { get; set; } = true;

    public void Run(string line)
    {
        var words = line.Split([' '], StringSplitOptions.RemoveEmptyEntries);
        object answer;
        try
        {
            answer = words.Length == 0 ? "" : Execute(words[0].ToUpperInvariant(), [.. words.Skip(1)]);
        }
        catch (Exception error) when (error is RadioException or ArgumentOutOfRangeException)
        {
            answer = AvisaroErrors.BadArgument;
        }

        if (answer is int code and not 0)
        {
            _lastError = code;
            module.Prompt($"ERR {code}".AsAscii());
        }
        else if (module.Streaming is null && module.SectorBytesDue == 0)
        {
            module.Prompt(answer as byte[] ?? (answer as string ?? "").AsAscii());
        }
    }

    private static int Number(string word, int min = 0, int max = ushort.MaxValue) =>
        Values.ToInteger(word, "An argument", min, max);

    private static int FileHandle(string word) => Number(word, 0, AvisaroTextCommands.FirstTcpHandle - 1);

    private static int TcpHandle(string word) =>
        Number(word, AvisaroTextCommands.FirstTcpHandle, AvisaroTextCommands.FirstUdpHandle - 1);

    private static int UdpHandle(string word) =>
        Number(word, AvisaroTextCommands.FirstUdpHandle, AvisaroTextCommands.LastHandle);

    private static string Address(string word) => AvisaroTextCommands.IpAddress(word, "ip");

    private static bool IsDelay(string word) => word.All(char.IsDigit);

    /// <summary>A delay and a last word, either of which may be left out.</summary>
    private static bool AreOptions(string[] words, params string[] lastWords)
    {
        bool IsLastWord(string word) => lastWords.Contains(word, StringComparer.OrdinalIgnoreCase);
        return words switch
        {
            [] => true,
            [var one] => IsDelay(one) || IsLastWord(one),
            [var delay, var last] => IsDelay(delay) && IsLastWord(last),
            _ => false,
        };
    }

    private static bool IsSimulated(string verb) =>
        Array.Exists(AvisaroTextCommands.All, row => row.Name == verb)
        && verb is not ("LOAD" or "RUN" or "POS" or "PROMPT" or "MOVE" or "RS");

    /// <returns>The text or bytes to print, or an error code, which is 0 for none.</returns>
    private object Execute(string verb, string[] words) =>
        (verb, words) switch
        {
            ("ECHO", _) => string.Join(" ", words),
            ("TIME?", []) => ReadClock(),
            ("TIME", { Length: 6 }) => SetClock(words),
            ("ERR?", _) => NameError(words.Length > 0 ? Number(words[0]) : _lastError),
            ("STPSEQ?", []) => Settings["StopSequence"]!,
            ("STPSEQ", [{ Length: <= AvisaroTextCommands.LongestStopSequence } stop]) => Store("StopSequence", stop),
            ("IP", [var which, var value]) => StoreNetworkSetting(which, value),
            ("PING", [var address]) => module.Pings(Address(address)) ? "OK" : AvisaroErrors.NoData,
            ("SSTAT?", []) => module.Sockets.Status(),
            ("CONNECT", { Length: >= 3 }) => Connect(words),
            ("LISTEN", { Length: >= 2 }) => Listen(words),
            ("UDP", { Length: >= 4 }) => OpenUdp(words),
            ("CLOSE", [var all]) when Names.Same(all, "ALL") => Files.CloseAll(),
            ("CLOSE", [var handle]) => Close(Number(handle)),
            ("STREAM", [var handle]) => StartStream(Number(handle)),
            ("FSTAT?", []) => HasDisk ? "FAT16 SIZE: 1981024 FREE:1955232" : "NO DISK",
            ("DIR" or "OPEN" or "NEW" or "READ" or "WRITE" or "MKDIR" or "FSTAT?", _) when !HasDisk =>
                AvisaroErrors.NoDisk,
            ("DIR", []) => Files.List(""),
            ("DIR", [var folder]) => Files.List(folder),
            ("FSTAT?", [var path]) => Files.Describe(path),
            ("NEW", [var handle, var path]) => Files.Create(FileHandle(handle), path),
            ("OPEN?", []) => Files.OpenHandles,
            ("OPEN", [var handle, var path]) => Files.Open(FileHandle(handle), path),
            ("READ", [var handle, var count]) => Files.Read(Number(handle), Number(count)),
            ("WRITE", [var handle, var text]) => Files.Write(Number(handle), text.AsAscii()),
            ("MKDIR", [var path]) => Files.MakeFolder(path),
            ("WS", [_]) => AwaitSector(),
            _ => IsSimulated(verb) ? AvisaroErrors.ArgumentCount : AvisaroErrors.NoCommand,
        };

    /// <summary>WAIT is the fifth argument, so it cannot stand in the delay's place.</summary>
    private int Connect(string[] words)
    {
        var isSound = words switch
        {
            [_, _, _] => true,
            [_, _, _, var delay] => IsDelay(delay),
            [_, _, _, var delay, var wait] => IsDelay(delay) && Names.Same(wait, "WAIT"),
            _ => false,
        };
        return isSound
            ? module.Sockets.Connect(TcpHandle(words[0]), Address(words[1]), Number(words[2]))
            : AvisaroErrors.BadArgument;
    }

    private int Listen(string[] words) =>
        AreOptions([.. words.Skip(2)], "WAIT")
            ? module.Sockets.Listen(TcpHandle(words[0]), Number(words[1]))
            : AvisaroErrors.BadArgument;

    private int OpenUdp(string[] words) =>
        AreOptions([.. words.Skip(4)], "ON", "OFF")
            ? module.Sockets.OpenUdp(UdpHandle(words[0]), Address(words[1]), Number(words[2]), Number(words[3]))
            : AvisaroErrors.BadArgument;

    private int Close(int handle) => Files.Close(handle) || module.Sockets.Close(handle) ? 0 : AvisaroErrors.NotOpen;

    private string ReadClock() =>
        (DateTime.Now + _clockOffset).ToString("yyyy/MM/dd HH:mm:ss", CultureInfo.InvariantCulture);

    private int SetClock(string[] words)
    {
        var year = Number(words[0], 2000, 2099);
        var parts = Array.ConvertAll(words, word => Number(word));
        var time = new DateTime(year, parts[1], parts[2], parts[3], parts[4], parts[5], DateTimeKind.Local);
        _clockOffset = time - DateTime.Now;
        return 0;
    }

    private int StoreNetworkSetting(string which, string value) =>
        Store(Names.Pick(which, "a setting", "Local", "Gw", "Mask", "Dns", "Dhcp"), value);

    private string NameError(int code)
    {
        _lastError = 0;
        return code switch
        {
            0 => "I AM OK",
            AvisaroErrors.BadArgument => "WRONG ARGUMENT",
            _ => AvisaroErrors.NameOf(code),
        };
    }

    private int Store(string name, string value)
    {
        module.Writes++;
        if (module.Defect != "IgnoresWrites")
        {
            Settings[name] = value;
        }

        return 0;
    }

    private int AwaitSector()
    {
        module.SectorBytesDue = 512;
        return 0;
    }

    private int StartStream(int handle)
    {
        if (Files.IsWritable(handle))
        {
            module.Streaming = handle;
            return 0;
        }

        if (Files.IsOpen(handle))
        {
            foreach (var piece in Files.ReadToEnd(handle).InGroupsOf(StreamPiece))
            {
                module.Wire.ToHost(piece);
            }

            return 0;
        }

        if (module.Sockets.Find(handle) is null)
        {
            return AvisaroErrors.NotOpen;
        }

        module.Streaming = handle;
        module.Sockets.KeepPolling(() => module.Streaming is not null);
        return 0;
    }
}

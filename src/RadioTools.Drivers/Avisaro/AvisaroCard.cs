namespace RadioTools.Avisaro;

/// <summary>Whole files to and from the module's card. Text has no checksum, so a file's size is the only check.</summary>
internal sealed class AvisaroCard(AvisaroClient client)
{
    /// <summary>A file is held in memory. This much takes more than six hours at 115200 baud.</summary>
    public const int LargestFile = 256 * 1024 * 1024;

    /// <summary>No source states a limit. This one is our own.</summary>
    private const int LongestPath = 200;

    private readonly Link _link = client.Link;
    private readonly AvisaroTerminal _terminal = client.Terminal;

    public static string CheckPath(string path) => AvisaroTextCommands.Word(path, "RemotePath", LongestPath);

    /// <summary>Gives the whole file, or throws.</summary>
    public AvisaroData Read(Job job, string path)
    {
        using var turn = _link.Begin(job);
        var size = SizeOf(job, CheckPath(path));
        if (size > LargestFile)
        {
            var message = $"{path} has {size:N0} bytes, and the limit is {LargestFile:N0}. Read the card on a PC.";
            throw _link.Error(RadioErrorId.Unsupported, message);
        }

        var handle = FreeHandle(job);
        try
        {
            _terminal.Run(job, $"OPEN {handle} {path}");
            var data = new AvisaroFileReader(client, handle, path).Read(job, (int)size);
            return new(handle, data, Encoding.UTF8.GetString(data), _link.Port);
        }
        finally
        {
            CloseLater(job, handle);
        }
    }

    /// <summary>Makes a new file. No command to delete one is published, so none is replaced.</summary>
    public AvisaroTransfer Write(Job job, string path, byte[] data)
    {
        CheckPath(path);
        using var turn = _link.Begin(job);
        var handle = FreeHandle(job);
        var writer = new AvisaroFileWriter(client, handle, data);
        using (var stop = new AvisaroStopSequence(client, job))
        {
            var sequence = stop.ChooseFor(data);
            Fill(job, handle, path, () => writer.Write(job, sequence));
        }

        var size = SizeOf(job, path);
        if (size != data.Length)
        {
            var message =
                $"{path} has {size} byte(s) on the card, and {data.Length} were sent. "
                + "Check the card's free space and the cable, and send it again under another name.";
            throw _link.Error(RadioErrorId.VerifyFailed, message);
        }

        return new(handle, _link.Port) { BytesSent = size, RemotePath = path };
    }

    private void Fill(Job job, int handle, string path, Action write)
    {
        var isMade = false;
        var isClosed = false;
        try
        {
            _terminal.Run(job, $"NEW {handle} {path}");
            isMade = true;
            write();

            // Closing flushes the file, so its refusal is the transfer's.
            _terminal.Run(job, $"CLOSE {handle}");
            isClosed = true;
        }
        catch (RadioException error) when (isMade)
        {
            throw error.Adding($"{path} may be incomplete on the card. Send it again under another name.");
        }
        finally
        {
            if (!isClosed)
            {
                CloseLater(job, handle);
            }
        }
    }

    /// <summary>A file whose opening went unanswered may be open or not, so a refusal is no fault.</summary>
    private void CloseLater(Job job, int handle) =>
        _link.CleanUp(job, $"close file handle {handle}", cleanup =>
            Job.RejectionOf(() => _terminal.Run(cleanup, $"CLOSE {handle}"))
        );

    private long SizeOf(Job job, string path)
    {
        var answer = _terminal.Run(job, $"FSTAT? {path}");
        if (AvisaroTextCommands.FileSizeIn(answer) is { } size)
        {
            return size;
        }

        var message =
            $"The module gives no file's size for {path}, but '{Values.Shorten(answer.Trim())}'. "
            + "Check that the card is in, and that the path is no folder.";
        throw _link.Error(RadioErrorId.InvalidReply, message);
    }

    /// <summary>The handles that the user has opened stay as they are.</summary>
    private int FreeHandle(Job job)
    {
        var taken = Values.ToWords(_terminal.Run(job, "OPEN?").Trim()).ConvertAll(Values.AsInteger);
        var free = Enumerable
            .Range(1, AvisaroTextCommands.HandlesOfAKind)
            .FirstOrDefault(handle => !taken.Contains(handle));
        return free > 0
            ? free
            : throw _link.Error(RadioErrorId.DeviceRejected, "Every file handle is taken. Send CLOSE ALL first.");
    }
}

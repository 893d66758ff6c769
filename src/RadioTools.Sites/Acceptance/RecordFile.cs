namespace RadioTools;

/// <summary>
/// A file of records that only grows. It is held just for each append, so others can read and share it.
/// </summary>
internal sealed class RecordFile
{
    private const int BusyTries = 50;
    private const int BusyPauseMs = 100;
    private const int HeadLength = 200;

    private readonly object _appending = new();
    private readonly string _path;

    /// <summary>Fails now, before a radio is touched, if the file cannot be written or is of another kind.</summary>
    public RecordFile(string path)
    {
        _path = path;
        if (File.Exists(path) && !FileTargets.IsDevice(path))
        {
            Use(CheckKind);
        }
        else
        {
            UserFiles.CheckWritable(path);
        }
    }

    /// <summary>Returns once the lines are on disk. They are written whole, or not at all.</summary>
    public void Append(IEnumerable<AcceptanceRecord> records)
    {
        var lines = string.Concat(records.Select(record => RecordLine.Of(record) + "\n"));
        lock (_appending)
        {
            Use(file => Write(file, lines));
        }
    }

    private static void CheckKind(FileStream file)
    {
        var head = new byte[HeadLength];
        var text = Encoding.UTF8.GetString(head, 0, file.Read(head, 0, head.Length)).Trim('\uFEFF', '\r', '\n', ' ');
        if (text.Length > 0 && !text.Contains(RecordLine.Kind))
        {
            throw new IOException("it holds something else than test records");
        }
    }

    private static void Write(FileStream file, string lines)
    {
        var end = file.CanSeek ? file.Length : 0;
        var bytes = Encoding.UTF8.GetBytes(EndsInMidLine(file, end) ? "\n" + lines : lines);
        try
        {
            file.Write(bytes, 0, bytes.Length);
            file.Flush(flushToDisk: true);
        }
        catch (IOException) when (file.CanSeek && file.Length > end)
        {
            file.SetLength(end);
            throw;
        }
    }

    /// <summary>Seeks to the end, where a power cut may have left half a line that would spoil the next.</summary>
    private static bool EndsInMidLine(FileStream file, long end)
    {
        if (end == 0)
        {
            return false;
        }

        file.Position = end - 1;
        return file.ReadByte() != '\n';
    }

    private void Use(Action<FileStream> work) => UserFiles.Guard(_path, "write", () =>
        {
            using var file = OpenWhenFree();
            work(file);
            return true;
        });

    /// <summary>Another station, or a reader, may hold the file for a moment.</summary>
    private FileStream OpenWhenFree()
    {
        for (var tries = 1; ; tries++)
        {
            try
            {
                return new(_path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 1);
            }
            catch (IOException) when (tries < BusyTries && File.Exists(_path))
            {
                Thread.Sleep(BusyPauseMs);
            }
        }
    }
}

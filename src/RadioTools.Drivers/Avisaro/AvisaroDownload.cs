namespace RadioTools.Avisaro;

/// <summary>Writes what a module gives to a file.</summary>
internal sealed class AvisaroDownload(string path)
{
    /// <summary>Nothing tells one download from another file, and none can be had again.</summary>
    private static readonly FileKind Kind = new("download", file => [FileKind.Whole(file) with { IsReading = true }]);

    private long _saved;
    private string? _warning;

    public long BytesSaved => _saved;

    /// <summary>For a stream that broke off.</summary>
    public string Outcome =>
        _saved > 0 ? $"{path} has the first {_saved} byte(s). {_warning}".TrimEnd() : $"Nothing was written to {path}.";

    /// <summary>For a file on the card, which can be read again: an older file stays until all of it has come.</summary>
    public void SaveWhole(Job job, Func<byte[]> read)
    {
        UserFiles.CheckWritable(path);
        byte[] data = [];
        if (Job.ErrorOf(() => data = read()) is { } error)
        {
            throw error.Adding(Outcome);
        }

        var warning = new OldFile(path, Kind).Keep([FileKind.Whole(new MemoryStream(data))]);
        UserFiles.WriteAtomically(path, data);
        _saved = data.Length;
        if (warning is not null)
        {
            job.Warn(warning);
        }
    }

    /// <summary>
    /// For a socket, which gives its data only once: an older file stays until data has come, or the stream has ended
    /// well.
    /// </summary>
    public void Save(Job job, IEnumerable<AvisaroData> parts)
    {
        UserFiles.CheckWritable(path);
        var old = new OldFile(path, Kind);
        FileStream? file = null;
        try
        {
            foreach (var part in parts)
            {
                Append(file ??= Create(old), part.Data);
                job.Report($"{_saved:N0} bytes received");
            }

            file ??= Create(old);
        }
        catch (RadioException error)
        {
            throw error.Adding(Outcome);
        }
        finally
        {
            file?.Dispose();
        }

        // A warning can stop a script, so it waits until the data is safe.
        if (_warning is not null)
        {
            job.Warn(_warning);
        }
    }

    /// <summary>With no buffer, so that a killed process loses nothing, and a full disk shows at once.</summary>
    private FileStream Create(OldFile old)
    {
        _warning = old.Keep([]);
        return UserFiles.Guard(path, "write", () =>
            new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 1)
        );
    }

    private void Append(FileStream file, byte[] data) => UserFiles.Guard(path, "write", () =>
        {
            file.Write(data, 0, data.Length);
            return _saved += data.Length;
        });
}

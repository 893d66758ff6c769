namespace RadioTools.Avisaro;

/// <summary>Writes a stream to a file part by part, since a module gives its data only once.</summary>
internal sealed class AvisaroDownload(string path)
{
    private long _saved;

    /// <summary>For a stream that broke off.</summary>
    public string Outcome => _saved > 0 ? $"{path} has the first {_saved} byte(s)." : $"Nothing was written to {path}.";

    /// <summary>An older file stays until data has come, or the stream has ended well.</summary>
    public void Save(Job job, IEnumerable<AvisaroData> parts)
    {
        UserFiles.CheckWritable(path);
        FileStream? file = null;
        try
        {
            foreach (var part in parts)
            {
                Append(file ??= Create(), part.Data);
                job.Report($"{_saved:N0} bytes received");
            }

            file ??= Create();
        }
        catch (RadioException error)
        {
            throw error.Adding(Outcome);
        }
        finally
        {
            file?.Dispose();
        }
    }

    /// <summary>With no buffer, so that a killed process loses nothing, and a full disk shows at once.</summary>
    private FileStream Create() =>
        UserFiles.Guard(path, "write", () =>
            new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 1)
        );

    private void Append(FileStream file, byte[] data) => UserFiles.Guard(path, "write", () =>
        {
            file.Write(data, 0, data.Length);
            return _saved += data.Length;
        });
}

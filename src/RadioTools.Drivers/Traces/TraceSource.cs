namespace RadioTools;

/// <summary>Reads another program's capture. The wiring gives it, since that code is in a project above this one.</summary>
/// <param name="day">For time stamps that have no date.</param>
internal delegate IEnumerable<RadioMessage> CaptureImport(Stream file, TraceSource source, Job job, DateTime day);

/// <summary>A recorded file, pcapng or another program's capture, as a stream of messages.</summary>
internal sealed class TraceSource(
    string path,
    IReadOnlyList<RadioFamily> families,
    CaptureImport importCapture,
    string? protocol,
    string? variant
)
{
    public string Path => path;

    public IReadOnlyList<RadioFamily> Families => families;

    /// <summary>As the user gave it.</summary>
    public RadioFamily? Family { get; } = protocol is null ? null : RadioFamily.Named(families, protocol);

    /// <summary>The family that was named, or else all of them.</summary>
    public IReadOnlyList<RadioFamily> Candidates => Family is null ? families : [Family];

    public string? Variant => variant;

    /// <summary>What the file turned out to hold, once reading has begun.</summary>
    public (RadioFamily Family, string Variant)? Content { get; private set; }

    /// <summary>
    /// Its writer refused what a firmware version lacks, so such a request in it was sent by number. Known once reading
    /// has begun.
    /// </summary>
    public bool FollowsVersionTables { get; set; }

    /// <summary>The recorded transport was shared, so the drivers made other requests. Known once reading has begun.</summary>
    public bool IsOfSharedPort { get; set; }

    public IEnumerable<RadioMessage> Read(Job job)
    {
        using var file = UserFiles.OpenRead(path);
        foreach (var message in Read(job, file, File.GetLastWriteTime(path).Date))
        {
            yield return message;
        }
    }

    public IEnumerable<RadioMessage> Read(Job job, Stream file, DateTime day)
    {
        if (!file.CanSeek)
        {
            throw RadioException.Argument($"{path} is not an ordinary file.");
        }

        var head = new byte[4];
        head = head.Slice(0, file.Read(head, 0, head.Length));
        file.Position = 0;
        if (head.Length == 4 && head.LittleEndian(0, 4) == Pcapng.Section)
        {
            return new PcapngReader(file, this, job).Read();
        }

        return importCapture(file, this, job, day);
    }

    public void Found(RadioFamily family, string foundVariant) => Content ??= (family, foundVariant);

    public RadioException Damaged(string place, string cause) =>
        new(RadioErrorId.InvalidFrame, $"{path}, {place}: {cause}.", path);
}

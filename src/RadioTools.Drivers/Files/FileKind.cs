namespace RadioTools;

/// <summary>Something that a file holds and that may not be had again. Its value is never shown.</summary>
/// <param name="Key">The same in every file that holds this thing.</param>
/// <param name="What">With <paramref name="Whose"/>, it reads "Code of Door".</param>
internal sealed record FileItem(string Key, string Value, string What, string Whose = "")
{
    /// <summary>It was read from a radio, so a later reading outdates it. What a person wrote never is.</summary>
    public bool IsReading { get; init; }

    /// <summary>It can show that a new file holds an old one's item, and is itself never missed.</summary>
    public bool IsProofOnly { get; init; }
}

/// <summary>A kind of file that RadioTools writes.</summary>
/// <param name="ItemsIn">Takes a file's path. Null for a file of another kind.</param>
internal sealed record FileKind(string Name, Func<string, List<FileItem>?> ItemsIn)
{
    private const int HeadLength = 65536;

    /// <summary>A kind that each run makes anew, so that its own old files hold nothing to keep.</summary>
    /// <param name="isOurs">Takes the start of a file.</param>
    public static FileKind Renewed(string name, Func<string, bool> isOurs) =>
        new(name, path => isOurs(Head(path)) ? [] : null);

    /// <summary>A file that is known only as a whole.</summary>
    public static FileItem Whole(string path)
    {
        using var file = UserFiles.OpenRead(path);
        return Whole(file);
    }

    public static FileItem Whole(Stream content) =>
        new(nameof(Whole), Fingerprint.Of(content), $"{content.Length} bytes");

    private static string Head(string path)
    {
        using var reader = new BinaryReader(UserFiles.OpenRead(path));
        return Encoding.UTF8.GetString(reader.ReadBytes(HeadLength));
    }
}

namespace RadioTools.Dpa;

/// <summary>
/// A file that says that one end of a bond is only for a test. No radio can tell that, so after a kill nothing else
/// would tell such a bond from one that must be kept.
/// </summary>
/// <param name="Owner">The module id of this end.</param>
/// <param name="OwnChannel">The node's channel before it was bonded.</param>
/// <param name="TestChannel">The coordinator's, which the node takes with the bond.</param>
internal sealed record DpaTestBondNote(string Owner, string Peer, int Address, int OwnChannel, int TestChannel)
{
    private const string Ending = ".bond";

    private static string Folder =>
        Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "RadioTools",
            "test-bonds"
        );

    /// <summary>The name holds it all, so that no kill leaves half a note.</summary>
    private string FilePath => Path.Combine(Folder, $"{Owner}-{Peer}-{Address}-{OwnChannel}-{TestChannel}{Ending}");

    public static List<DpaTestBondNote> Of(Link link, string owner)
    {
        if (!OutlivesProcess(link) || !Directory.Exists(Folder))
        {
            return [];
        }

        var files = UserFiles.Guard(Folder, "read", () => Directory.GetFiles(Folder, $"{owner}-*{Ending}"));
        return [.. files.Select(Parse).OfType<DpaTestBondNote>()];
    }

    public void Keep(Link link) => Change(link, () =>
        {
            Directory.CreateDirectory(Folder);
            using var file = File.Create(FilePath);
            file.Flush(flushToDisk: true);
        });

    public void Drop(Link link) => Change(link, () => File.Delete(FilePath));

    /// <summary>A simulator in this process ends with it, and the next one has the same module id.</summary>
    private static bool OutlivesProcess(Link link) =>
        link.Clock.Pace == Pace.Real && link.Transport is not ReplayTransport;

    private static DpaTestBondNote? Parse(string path)
    {
        var parts = Path.GetFileNameWithoutExtension(path).Split('-');
        return parts.Skip(2).Select(Values.AsInteger).ToList() is [{ } address, { } own, { } test]
            ? new(parts[0], parts[1], (int)address, (int)own, (int)test)
            : null;
    }

    private void Change(Link link, Action change)
    {
        if (OutlivesProcess(link))
        {
            UserFiles.Guard(FilePath, "write", () =>
            {
                change();
                return true;
            });
        }
    }
}

using static RadioTools.Nivis.PublisherSyntax;

namespace RadioTools.Nivis;

/// <summary>Monitor_Host_Publishers.conf, which tells Nivis's gateway what each device is to publish.</summary>
internal static class PublisherFile
{
    public static readonly FileKind Kind = new("publisher file", path => ItemsIn(Split(ReadText(path, out _))));

    private const int LargestFile = 4 * 1024 * 1024;
    private const int MostFaultsShown = 10;

    public static List<NivisPublisherRow> Import(string path)
    {
        var text = ReadText(path, out var isMarked);
        List<string> faults = [];
        if (isMarked)
        {
            faults.Add(
                "line 1: The file has a byte order mark or is UTF-16, and the gateway would lose all of it. "
                    + "Save it as UTF-8 without a mark."
            );
        }

        var rows = Read(Split(text), faults);
        return faults.Count == 0
            ? rows
            : throw Refusal($"The gateway would not read {path} as it is meant.", faults, path);
    }

    /// <param name="faults">Gets all that the gateway would drop or misread.</param>
    public static List<NivisPublisherRow> Read(List<PublisherLine> lines, List<string> faults)
    {
        void Refuse(PublisherLine line, string cause) => faults.Add($"{line.Place}: {cause}");

        List<(string? Identity, PublisherLine Heading, List<PublisherLine> Lines)> sections = [];
        foreach (var line in lines.Where(line => line.Text.Length > 0))
        {
            if (WhyUnreadable(line) is { } cause)
            {
                Refuse(line, cause);
            }
            else if (line.IsSection)
            {
                var identity = IdentityIn(line, Refuse);
                if (identity is not null && sections.Find(other => other.Identity == identity).Heading is { } first)
                {
                    Refuse(line, $"The device has a section in {first.Place}, and the gateway keeps only that.");
                }

                sections.Add((identity, line, []));
            }
            else if (!line.IsComment && sections.Count == 0)
            {
                Refuse(line, $"'{Values.Shorten(line.Text)}' stands before the first section, so it is of no device.");
            }
            else if (!line.IsComment)
            {
                sections[^1].Lines.Add(line);
            }
        }

        return
        [
            .. sections.SelectMany(section => new PublisherSection(section.Identity ?? "", Refuse).Read(section.Lines)),
        ];
    }

    /// <summary>Each line, whatever its spacing. Null for a file with no section.</summary>
    public static List<FileItem>? ItemsIn(List<PublisherLine> lines)
    {
        List<FileItem> items = [];
        var device = "";
        foreach (var line in lines.Where(line => line.Text.Length > 0))
        {
            device = line.IsSection ? line.Text.Trim('[', ']').ToUpperInvariant() : device;
            var value = string.Join(",", (line.Value ?? "").Split(',').Select(field => field.Trim()));
            items.Add(
                line switch
                {
                    { IsComment: true } => new("#", line.Text, "comments"),
                    { IsSection: true } => new(device, "", "the section of", device),
                    _ => new($"{device} {line.Key}", value, $"{Values.Shorten(line.Key)} of", device),
                }
            );
        }

        return device.Length == 0 ? null : items;
    }

    public static RadioException Refusal(string outcome, List<string> faults, object? subject = null)
    {
        var more = faults.Count > MostFaultsShown ? $"\nThere are {faults.Count - MostFaultsShown} more." : "";
        var message = $"{outcome}\n{string.Join("\n", faults.Take(MostFaultsShown))}{more}";
        return new(RadioErrorId.InvalidArgument, message, subject);
    }

    private static string ReadText(string path, out bool isMarked)
    {
        var bytes = UserFiles.ReadBytes(path, LargestFile);
        isMarked = bytes is [0xEF, 0xBB, 0xBF, ..] || UserFiles.WideEncoding(bytes) is not null;
        return UserFiles.Decode(bytes);
    }

    private static List<PublisherLine> Split(string text) =>
        [
            .. text.Split('\n')
                .Select((line, index) => new PublisherLine($"line {index + 1}", line.Trim(' ', '\t', '\r'))),
        ];

    private static string? WhyUnreadable(PublisherLine line)
    {
        if (line.Text.Contains('\r'))
        {
            return "The lines end in a carriage return alone, so the gateway reads them as one.";
        }

        if (line.IsComment)
        {
            return null;
        }

        if (
            line.Text.Any(letter =>
                letter is not (' ' or '\t') && (char.IsControl(letter) || char.IsWhiteSpace(letter))
            )
        )
        {
            return "It holds a control character or a special space, such as a no-break space. Type the line again.";
        }

        return Encoding.UTF8.GetByteCount(line.Text) > LongestLine
            ? $"The gateway cuts a line at {LongestLine} bytes."
            : null;
    }

    private static string? IdentityIn(PublisherLine heading, Action<PublisherLine, string> refuse)
    {
        string? identity = null;
        var name = heading.Text.Split('#')[0].TrimEnd() is ['[', .. var inside, ']'] ? inside : heading.Text;
        if (Job.ErrorOf(() => identity = ReadEui64(name)) is { } error)
        {
            refuse(heading, $"{error.Message} The gateway would stop reading the file here.");
        }

        return identity;
    }
}

using System.IO.Compression;

namespace RadioTools;

/// <summary>
/// Measures a workbook before a parser sees it. A small archive can unpack to gigabytes, and the sizes that it states
/// may be false, so the bytes are counted as they come.
/// </summary>
internal sealed class WorkbookGuard
{
    private const int MostParts = 2000;
    private const int BufferSize = 65536;

    private readonly byte[] _buffer = new byte[BufferSize];
    private readonly MarkupGuard _markup = new();
    private long _size;

    public static bool IsArchive(byte[] bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <exception cref="InvalidDataException">The archive is damaged.</exception>
    public void Check(byte[] archive)
    {
        if (CountParts(archive) > MostParts)
        {
            throw ManifestFaults.Refuse($"The workbook has more than {MostParts:N0} parts, which is the limit.");
        }

        using var zip = new ZipArchive(new MemoryStream(archive), ZipArchiveMode.Read);
        foreach (var entry in zip.Entries)
        {
            using var part = entry.Open();
            CheckPart(part);
        }
    }

    /// <summary>By the signatures of the directory's records, since opening the archive reads them all.</summary>
    private static int CountParts(byte[] archive)
    {
        var count = 0;
        for (var i = 0; i < archive.Length - 3; i++)
        {
            var isRecord = archive[i] == 'P' && archive[i + 1] == 'K' && archive[i + 2] == 1 && archive[i + 3] == 2;
            count += isRecord ? 1 : 0;
        }

        return count;
    }

    private void CheckPart(Stream part)
    {
        _markup.StartPart();
        bool? isMarkup = null;
        while (part.Read(_buffer, 0, _buffer.Length) is > 0 and var count)
        {
            if ((_size += count) > Manifest.LargestFile)
            {
                var cause = $"The workbook unpacks to more than {Manifest.LargestFile:N0} bytes, which is the limit.";
                throw ManifestFaults.Refuse($"{cause} Save the sheet alone, or as CSV.");
            }

            isMarkup ??= StartsAsMarkup(count);
            if (isMarkup.Value)
            {
                _markup.Check(_buffer, count);
            }
        }
    }

    /// <summary>Pictures and the like are never parsed. Blanks and a byte-order mark may come before a tag.</summary>
    private bool StartsAsMarkup(int count)
    {
        static bool IsFiller(byte value) => value is <= (byte)' ' or 0xEF or 0xBB or 0xBF or 0xFE or 0xFF;
        return _buffer.Take(count).FirstOrDefault(value => !IsFiller(value)) is 0 or (byte)'<';
    }
}

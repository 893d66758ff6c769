using System.IO.Compression;

namespace RadioTools;

/// <summary>Excel's Strict Open XML has the same cells under other namespaces, which the reader does not know.</summary>
internal static class StrictWorkbook
{
    public const string Cells = "http://purl.oclc.org/ooxml/spreadsheetml/main";
    public const string Links = "http://purl.oclc.org/ooxml/officeDocument/relationships";
    public const string UsualLinks = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private const string UsualCells = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";

    public static byte[] AsUsual(byte[] archive)
    {
        using var strict = new ZipArchive(new MemoryStream(archive), ZipArchiveMode.Read);
        using var copy = new MemoryStream();
        using (var usual = new ZipArchive(copy, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var part in strict.Entries.Where(part => Path.GetExtension(part.Name) is ".xml" or ".rels"))
            {
                using var reader = new StreamReader(part.Open());
                var xml = reader.ReadToEnd().Replace(Cells, UsualCells).Replace(Links, UsualLinks);
                var entry = usual.CreateEntry(part.FullName, CompressionLevel.Fastest);
                using var writer = new StreamWriter(entry.Open(), reader.CurrentEncoding);
                writer.Write(xml);
            }
        }

        return copy.ToArray();
    }
}

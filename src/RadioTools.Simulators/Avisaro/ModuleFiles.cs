using System.Text.RegularExpressions;
using RadioTools.Avisaro;

namespace RadioTools.Simulators;

/// <summary>The SD card, which starts with one file. Each command gives its answer or an error code.</summary>
internal sealed class ModuleFiles
{
    private const string ShortName = @"^[-\w!#$%&'()@^`{}~]{1,8}(\.[-\w!#$%&'()@^`{}~]{1,3})?$";

    /// <summary>A folder has no content.</summary>
    private readonly SortedDictionary<string, List<byte>?> _entries = new(StringComparer.OrdinalIgnoreCase)
    {
        ["hello.txt"] = [.. "the_quick_brown_fox_jumps_over_the_lazy_dog".AsAscii()],
    };
    private readonly SortedDictionary<int, OpenFile> _open = [];

    /// <summary>How many more bytes the card takes.</summary>
    public int FreeBytes { get; set; } = 1955232 * 1024;

    public string OpenHandles => string.Join(",", _open.Keys);

    public bool IsOpen(int handle) => _open.ContainsKey(handle);

    public bool IsWritable(int handle) => _open.TryGetValue(handle, out var file) && file.IsWritable;

    /// <summary>The mark of a folder is not legible in the source, so the simulator's is its own.</summary>
    public object List(string folder)
    {
        static string Line(KeyValuePair<string, List<byte>?> entry) =>
            $"{NameOf(entry.Key), -14}{(entry.Value is null ? "<DIR>" : Values.Format(entry.Value.Count))}\r\n";

        var inside = _entries.Where(entry =>
            FolderOf(entry.Key).Equals(Key(folder), StringComparison.OrdinalIgnoreCase)
        );
        return IsFolder(Key(folder)) ? string.Concat(inside.Select(Line)) : AvisaroErrors.NoPath;
    }

    public object Describe(string path) =>
        _entries.TryGetValue(Key(path), out var content)
            ? $"{NameOf(path)} {content?.Count ?? 0} 2010/10/04 18:03:16 {(content is null ? 'D' : 'A')}"
            : AvisaroErrors.NoFile;

    public int Open(int handle, string path)
    {
        if (!_entries.TryGetValue(Key(path), out var content) || content is null)
        {
            return AvisaroErrors.NoFile;
        }

        if (IsOpen(handle))
        {
            return AvisaroErrors.HandleUsed;
        }

        if (_open.Values.Any(file => file.IsWritable && file.Content == content))
        {
            return AvisaroErrors.AlreadyOpen;
        }

        _open[handle] = new(content, isWritable: false);
        return 0;
    }

    public int Create(int handle, string path)
    {
        List<byte> content = [];
        var error = IsOpen(handle) ? AvisaroErrors.HandleUsed : Add(Key(path), content);
        if (error == 0)
        {
            _open[handle] = new(content, isWritable: true);
        }

        return error;
    }

    public int MakeFolder(string path) => Add(Key(path), null);

    public object Read(int handle, int count) =>
        _open.TryGetValue(handle, out var file)
            ? file switch
            {
                { IsWritable: true } => AvisaroErrors.NoRead,
                { Left: 0 } => AvisaroErrors.EndOfFile,
                _ => (object)file.Take(count),
            }
            : AvisaroErrors.NotOpen;

    public byte[] ReadToEnd(int handle) => _open[handle].Take(int.MaxValue);

    public int Write(int handle, byte[] data)
    {
        if (!IsWritable(handle))
        {
            return IsOpen(handle) ? AvisaroErrors.NoWrite : AvisaroErrors.NotOpen;
        }

        var count = Math.Min(data.Length, FreeBytes);
        _open[handle].Content.AddRange(data.Take(count));
        FreeBytes -= count;
        return count == data.Length ? 0 : AvisaroErrors.DiskFull;
    }

    public bool Close(int handle) => _open.Remove(handle);

    public int CloseAll()
    {
        _open.Clear();
        return 0;
    }

    private static string Key(string path) => path.Trim('/');

    private static string NameOf(string path) => path[(path.LastIndexOf('/') + 1)..];

    private static string FolderOf(string path) => path[..Math.Max(0, path.LastIndexOf('/'))];

    private bool IsFolder(string path) =>
        path.Length == 0 || (_entries.TryGetValue(path, out var content) && content is null);

    private int Add(string path, List<byte>? content)
    {
        if (!Regex.IsMatch(NameOf(path), ShortName))
        {
            return AvisaroErrors.BadName;
        }

        if (!IsFolder(FolderOf(path)))
        {
            return AvisaroErrors.NoPath;
        }

        if (_entries.ContainsKey(path))
        {
            return AvisaroErrors.Exists;
        }

        _entries[path] = content;
        return 0;
    }

    private sealed class OpenFile(List<byte> content, bool isWritable)
    {
        private int _position;

        public List<byte> Content => content;

        public bool IsWritable => isWritable;

        public int Left => content.Count - _position;

        public byte[] Take(int most)
        {
            var bytes = content.GetRange(_position, Math.Min(most, Left)).ToArray();
            _position += bytes.Length;
            return bytes;
        }
    }
}

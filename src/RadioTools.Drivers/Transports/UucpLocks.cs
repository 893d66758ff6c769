using System.Diagnostics;

namespace RadioTools;

/// <summary>The files by which cu, minicom and ser2net claim a serial port. The kernel knows nothing of them.</summary>
internal static class UucpLocks
{
    private const string Devices = "/dev/";

    private static readonly string[] Folders = ["/var/lock", "/run/lock", "/var/spool/lock", "/var/spool/uucp"];

    /// <summary>Who holds the port, in words. Null with no lock file, or with one whose process is gone.</summary>
    public static string? FindHolder(string name, IEnumerable<string>? folders = null)
    {
        var device = (Libc.IsLinux ? Libc.RealPath(name) : null) ?? name;
        var files = new[] { device, name }.SelectMany(LockNames).Distinct().ToList();
        return (folders ?? Folders)
            .SelectMany(folder => files.Select(file => Path.Combine(folder, file)))
            .Where(File.Exists)
            .Select(HolderOf)
            .FirstOrDefault(holder => holder is not null);
    }

    /// <summary>Programs differ on a device in a folder: /dev/pts/3 is locked as LCK..3 or as LCK..pts_3.</summary>
    private static IEnumerable<string> LockNames(string path)
    {
        yield return $"LCK..{Path.GetFileName(path)}";
        if (path.StartsWith(Devices, StringComparison.Ordinal))
        {
            yield return $"LCK..{path[Devices.Length..].Replace('/', '_')}";
        }
    }

    private static string? HolderOf(string file)
    {
        if (ReadProcessId(file) is not { } id)
        {
            return File.Exists(file) ? $"the program that made the lock file {file}" : null;
        }

        try
        {
            using var process = Process.GetProcessById(id);
            return $"process {id} ({process.ProcessName}), which holds the lock file {file}";
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>The id stands first, as text. The oldest programs write its four bytes instead.</summary>
    private static int? ReadProcessId(string file)
    {
        byte[] content;
        try
        {
            content = File.ReadAllBytes(file);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }

        var firstWord = content.AsText().Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries).FirstOrDefault();
        if (!int.TryParse(firstWord, NumberStyles.None, CultureInfo.InvariantCulture, out var id))
        {
            id = content.Length == sizeof(int) ? BitConverter.ToInt32(content, 0) : 0;
        }

        return id > 0 ? id : null;
    }
}

namespace RadioTools;

/// <summary>Reads and writes the files that users name, with errors that say what to do.</summary>
internal static class UserFiles
{
    private const int LongestMessage = 2000;

    public static T Guard<T>(string path, string verb, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or NotSupportedException or ArgumentException)
        {
            var cause = error switch
            {
                FileNotFoundException => "there is no such file",
                DirectoryNotFoundException => "its folder does not exist",
                _ => error.Message.TrimEnd('.'),
            };
            var message = Abridge($"Cannot {verb} {path}: {cause}. Check the path and your rights to it.");
            throw new RadioException(RadioErrorId.InvalidArgument, message, path, error);
        }
    }

    /// <summary>Cuts a message that quotes a file, whose size is not ours to choose.</summary>
    public static string Abridge(string message) =>
        message.Length <= LongestMessage ? message : $"{message[..LongestMessage]} (cut short)";

    /// <summary>Shared, because the file may be open in a spreadsheet or still being recorded.</summary>
    public static FileStream OpenRead(string path) =>
        Guard(path, "read", () =>
            new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 65536)
        );

    public static byte[] ReadBytes(string path, int limit, RadioErrorId tooLarge = RadioErrorId.InvalidArgument) =>
        Guard(path, "read", () =>
        {
            using var file = OpenRead(path);
            if (file.Length > limit)
            {
                var cause = $"{path} has {file.Length:N0} bytes, and the limit is {limit:N0}.";
                throw new RadioException(tooLarge, $"{cause} Check that it is the right file, or split it.");
            }

            using var reader = new BinaryReader(file);
            return reader.ReadBytes(limit > file.Length ? (int)file.Length : limit);
        });

    /// <summary>The encoding that a file's first bytes show; null for one of the 8-bit kinds.</summary>
    public static Encoding? WideEncoding(byte[] head) =>
        head switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, _, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    /// <summary>UTF-16 where the file shows it, UTF-8 where it is valid, and otherwise Windows-1252.</summary>
    /// <param name="legacy">Gives another code page, and is asked only for a file that needs one.</param>
    public static string Decode(byte[] bytes, Func<Encoding>? legacy = null)
    {
        var encoding = WideEncoding(bytes) ?? new UTF8Encoding(true, throwOnInvalidBytes: true);
        var mark = encoding.GetPreamble();

        // Trimming the mark afterwards would copy the whole text.
        var start = bytes.Take(mark.Length).SequenceEqual(mark) ? mark.Length : 0;
        try
        {
            return encoding.GetString(bytes, start, bytes.Length - start).TrimStart('\uFEFF');
        }
        catch (DecoderFallbackException)
        {
            return (legacy?.Invoke() ?? CodePages.Find(CodePages.Western)!).GetString(bytes);
        }
    }

    /// <summary>Fails now, rather than after a long job, when the file could not be written.</summary>
    public static void CheckWritable(string path) => Guard(path, "write", () =>
        {
            if (Directory.Exists(path))
            {
                throw new IOException("it is a folder");
            }

            if (FileTargets.IsDevice(path))
            {
                return true;
            }

            var target = FileTargets.FollowLinks(path);
            if (File.Exists(target))
            {
                CheckReplaceable(target);
            }

            // The byte finds a disk that is already full.
            using var probe = File.Create(Temporary(target), 1, FileOptions.DeleteOnClose);
            probe.WriteByte(0);
            probe.Flush();
            return true;
        });

    /// <summary>The file is whole and new, or untouched. A link is followed, and a tighter mode is kept.</summary>
    /// <remarks>A path of the user's is written through <see cref="OldFile"/>, which compares first.</remarks>
    /// <param name="isSecret">Only the user can read the file, from its first byte on.</param>
    public static void WriteAtomically(string path, string text, bool isSecret = false) =>
        WriteAtomically(path, Encoding.UTF8.GetBytes(text), isSecret);

    /// <inheritdoc cref="WriteAtomically(string, string, bool)"/>
    public static void WriteAtomically(string path, byte[] bytes, bool isSecret = false) => Guard(path, "write", () =>
        {
            if (FileTargets.IsDevice(path))
            {
                // Renaming a file over a device or a pipe would destroy it.
                using var device = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, 1);
                device.Write(bytes, 0, bytes.Length);
            }
            else
            {
                var target = FileTargets.FollowLinks(path);
                Replace(target, new MemoryStream(bytes), isSecret, rightsOf: target);
            }

            return true;
        });

    /// <summary>The copy is whole or not there, and has no more rights than the original.</summary>
    public static void Copy(string path, string copy, bool isSecret) => Guard(copy, "write", () =>
        {
            using var original = OpenRead(path);
            Replace(copy, original, isSecret, rightsOf: FileTargets.FollowLinks(path));
            return true;
        });

    private static void CheckReplaceable(string target)
    {
        if (new FileInfo(target).IsReadOnly)
        {
            throw new IOException("it is read-only");
        }

        try
        {
            new FileStream(target, FileMode.Open, FileAccess.Write, FileShare.None).Dispose();
        }
        catch (IOException error)
        {
            throw new IOException($"it is locked ({error.Message.TrimEnd('.')})", error);
        }
    }

    private static void Replace(string target, Stream content, bool isSecret, string rightsOf)
    {
        var temporary = Temporary(target);
        try
        {
            using (var file = FileRights.CreateSuccessor(temporary, rightsOf, isSecret))
            {
                content.CopyTo(file);
                file.Flush(flushToDisk: true);
            }

            FileRights.MoveOver(temporary, target, isSecret);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    private static string Temporary(string path) => $"{path}.{Guid.NewGuid():N}.tmp";
}

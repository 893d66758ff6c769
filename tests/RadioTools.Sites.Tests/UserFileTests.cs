using System.Runtime.Versioning;

namespace RadioTools.Tests;

[UnsupportedOSPlatform("windows")]
public sealed class UserFileTests : IDisposable
{
    private const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public void A_secret_is_private_whether_the_file_is_new_or_was_public()
    {
        Skip.If(OperatingSystem.IsWindows());
        File.WriteAllText(_folder["old"], "old");
        File.SetUnixFileMode(_folder["old"], Private | UnixFileMode.OtherRead);

        UserFiles.WriteAtomically(_folder["old"], "key", isSecret: true);
        UserFiles.WriteAtomically(_folder["new"], "key", isSecret: true);

        Assert.All(["old", "new"], name => Assert.Equal(Private, File.GetUnixFileMode(_folder[name])));
        Assert.Equal("key", File.ReadAllText(_folder["old"]));
    }

    [SkippableFact]
    public void A_write_follows_links_and_keeps_a_tighter_mode()
    {
        Skip.If(OperatingSystem.IsWindows());
        File.CreateSymbolicLink(_folder["first"], "second");
        File.CreateSymbolicLink(_folder["second"], _folder["real"]);
        UserFiles.WriteAtomically(_folder["first"], "one");
        File.SetUnixFileMode(_folder["real"], Private);

        UserFiles.WriteAtomically(_folder["first"], "two");

        Assert.Equal("second", new FileInfo(_folder["first"]).LinkTarget);
        Assert.Equal("two", File.ReadAllText(_folder["real"]));
        Assert.Equal(Private, File.GetUnixFileMode(_folder["real"]));
    }

    [SkippableFact]
    public void A_device_is_told_from_a_file()
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        File.WriteAllText(_folder["file"], "");
        Assert.True(FileTargets.IsDevice("/dev/null"));
        Assert.False(FileTargets.IsDevice(_folder["file"]));
        Assert.False(FileTargets.IsDevice(_folder["absent"]));
    }

    [Fact]
    public void A_locked_or_read_only_target_is_found_before_the_work()
    {
        var path = _folder["target"];
        using (new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.None))
        {
            Expect.Error(RadioErrorId.InvalidArgument, "locked", () => UserFiles.CheckWritable(path));
        }

        UserFiles.CheckWritable(path);
        File.SetAttributes(path, FileAttributes.ReadOnly);
        Expect.Error(RadioErrorId.InvalidArgument, "read-only", () => UserFiles.CheckWritable(path));
        File.SetAttributes(path, FileAttributes.Normal);
        Assert.Equal([path], Directory.GetFiles(_folder[""]));
    }
}

using System.Runtime.InteropServices;
using System.Security.AccessControl;
using System.Security.Principal;

namespace RadioTools;

/// <summary>Who may read a new file. Rights are given as it is created, since a later change leaves a gap.</summary>
internal static class FileRights
{
    private const int BufferSize = 4096;

    private static FileStream CreatePrivate(string path)
    {
        if (RuntimeInformation.IsOSPlatform(OSPlatform.Windows))
        {
            using var identity = WindowsIdentity.GetCurrent();
            var security = new FileSecurity();
            security.SetAccessRuleProtection(isProtected: true, preserveInheritance: false);
            security.AddAccessRule(new(identity.User!, FileSystemRights.FullControl, AccessControlType.Allow));
            const FileSystemRights Rights = FileSystemRights.Write | FileSystemRights.Synchronize;
#if NET
            return new FileInfo(path).Create(
                FileMode.CreateNew,
                Rights,
                FileShare.None,
                BufferSize,
                FileOptions.None,
                security
            );
#else
            return new(path, FileMode.CreateNew, Rights, FileShare.None, BufferSize, FileOptions.None, security);
#endif
        }

#if NET
        return CreateWithMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite);
#else
        // The .NET Framework build serves Windows PowerShell, and has no Unix modes.
        return new(path, FileMode.CreateNew, FileAccess.Write, FileShare.None, BufferSize);
#endif
    }

    /// <summary>Creates the file that will take another's place, with no more rights than that one has.</summary>
    public static FileStream CreateSuccessor(string path, string predecessor, bool isSecret)
    {
#if NET
        if (!OperatingSystem.IsWindows() && File.Exists(predecessor))
        {
            var rights = File.GetUnixFileMode(predecessor);
            if (isSecret)
            {
                rights &= UnixFileMode.UserRead | UnixFileMode.UserWrite;
            }

            return CreateWithMode(path, rights);
        }
#endif
        return isSecret ? CreatePrivate(path) : new(path, FileMode.CreateNew);
    }

    public static void MoveOver(string successor, string target, bool isSecret)
    {
        if (!File.Exists(target))
        {
            File.Move(successor, target);
            return;
        }

        // On Windows, a replacement takes over the access list of the file that it replaces.
        if (isSecret && RuntimeInformation.IsOSPlatform(OSPlatform.Windows))
        {
            var security = new FileSecurity();
            var own = new FileInfo(successor).GetAccessControl(AccessControlSections.Access);
            security.SetSecurityDescriptorBinaryForm(
                own.GetSecurityDescriptorBinaryForm(),
                AccessControlSections.Access
            );
            new FileInfo(target).SetAccessControl(security);
        }

        File.Replace(successor, target, null);
    }

#if NET
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    private static FileStream CreateWithMode(string path, UnixFileMode rights) =>
        new(
            path,
            new FileStreamOptions
            {
                Mode = FileMode.CreateNew,
                Access = FileAccess.Write,
                Share = FileShare.None,
                BufferSize = BufferSize,
                UnixCreateMode = rights,
            }
        );
#endif
}

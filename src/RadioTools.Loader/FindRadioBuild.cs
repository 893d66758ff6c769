using System.ComponentModel;
using System.Management.Automation;

namespace RadioTools.Loader;

/// <summary>
/// Gives RadioTools.psm1 the assembly that fits this process. A script that asked the same would start more slowly,
/// and PowerShell would log it as suspicious for naming InteropServices.
/// </summary>
[Cmdlet(VerbsCommon.Find, "RadioBuild")]
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class FindRadioBuild : Cmdlet
{
    protected override void EndProcessing() => WriteObject(Builds.Find());
}

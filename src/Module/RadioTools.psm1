# Kept this bare on purpose: a process's first .NET method call or try block slows its start measurably.
if (Import-Module "$PSScriptRoot/../../out/compiled-$($PSVersionTable.GitCommitId)-$($PSVersionTable.Platform)/RadioTools.Cmdlets.dll" -PassThru -ErrorAction Ignore) {
    return
}
. "$PSScriptRoot/Import-PortableBuild.ps1" -Root "$PSScriptRoot/../../out"

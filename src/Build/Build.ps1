# Builds the module into out/, where RadioTools.psd1 finds it.
. "$PSScriptRoot/Common.ps1"
$project = "$Repository/src/RadioTools.Cmdlets"
$out = "$Repository/out"

Write-Host 'Building RadioTools...'
$log = & dotnet build $project --configuration Release --verbosity quiet
if ($LASTEXITCODE) { $log | Out-Host; throw 'The build failed.' }
$sources = @{
    'net8.0' = "$Repository/artifacts/bin/RadioTools.Cmdlets/release_net8.0"
    'net472' = "$Repository/artifacts/bin/RadioTools.Cmdlets/release_net472"
}

# Code that is compiled ahead starts faster, but only on this platform and this version of PowerShell.
# Its compiler is a download, so it is optional.
$version = [Environment]::Version.Major
$compiled = "$Repository/artifacts/compiled"
$null = & dotnet publish $project --configuration Release --framework "net$version.0" --use-current-runtime --self-contained false --verbosity quiet `
    -p:TargetFrameworks="net$version.0" -p:PublishReadyToRun=true -p:HostFolder=$PSHOME -p:RunAnalyzers=false -p:ArtifactsPath=$compiled --output "$compiled/module"
if ($LASTEXITCODE) { Write-Warning 'The ahead-of-time compiler is not available, so the module starts a little slower.' }
else { $sources["compiled-$($PSVersionTable.GitCommitId)-$($PSVersionTable.Platform)"] = "$compiled/module" }

# Files are replaced, never overwritten, so a session that has the old ones loaded keeps running.
Remove-Item $out -Recurse -Force -ErrorAction Ignore
& "$PSScriptRoot/Build-Help.ps1" -Source "$Repository/docs/en-US" -Destination "$Repository/artifacts/help/en-US"
foreach ($target in $sources.Keys) {
    Copy-Item "$($sources[$target])/RadioTools.*.dll", "$Repository/artifacts/help/en-US" (New-Item "$out/$target" -ItemType Directory) -Recurse
}
Copy-Item "$Repository/src/Acceptance" "$out/Acceptance" -Recurse

# For Invoke-RadioAcceptance from a clone, on a machine that has no Pester of its own.
Copy-Item (Get-PesterPath 5.9.1) "$out/Pester" -Recurse

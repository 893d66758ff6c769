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

# Code that is compiled ahead for this machine starts faster. Its compiler is a download, so it is optional.
$compiled = "$Repository/artifacts/compiled"
$null = & dotnet publish $project --configuration Release --framework net8.0 --use-current-runtime --self-contained false `
    -p:PublishReadyToRun=true -p:RunAnalyzers=false -p:ArtifactsPath=$compiled --output "$compiled/module" --verbosity quiet
if ($LASTEXITCODE) { Write-Warning 'The ahead-of-time compiler is not available, so the module starts a little slower.' }
else { $sources['net8.0'] = "$compiled/module" }

# Files are replaced, never overwritten, so a session that has the old ones loaded keeps running.
Remove-Item $out -Recurse -Force -ErrorAction Ignore
& "$PSScriptRoot/Build-Help.ps1" -Source "$Repository/docs/en-US" -Destination "$out/net8.0/en-US"
Copy-Item "$out/net8.0" "$out/net472" -Recurse
foreach ($target in $sources.Keys) { Copy-Item "$($sources[$target])/RadioTools.*.dll" "$out/$target" }
Copy-Item "$Repository/src/Acceptance" "$out/Acceptance" -Recurse

# For Invoke-RadioAcceptance from a clone, on a machine that has no Pester of its own.
Copy-Item (Get-PesterPath 5.9.1) "$out/Pester" -Recurse

# Formatting, analyzers and nullable checks for C#, and a check of every script.
. "$PSScriptRoot/Common.ps1"
$solution = "$Repository/RadioTools.slnx"

Invoke-Dotnet build $solution --configuration Release --verbosity quiet
Invoke-Dotnet format whitespace $Repository --folder --exclude artifacts out --verify-no-changes
Invoke-Dotnet format style $solution --no-restore --verify-no-changes

$scripts = @(Get-Item "$Repository/*.ps*1") + (Get-ChildItem "$Repository/src", "$Repository/tests" -Recurse -Include *.ps1, *.psm1, *.psd1)
$faults = @(
    foreach ($script in $scripts) {
        $errors = $null
        $null = [Management.Automation.Language.Parser]::ParseFile($script.FullName, [ref] $null, [ref] $errors)
        $errors | ForEach-Object { "$($script.Name):$($_.Extent.StartLineNumber): $($_.Message)" }
    }
    if (Get-Module PSScriptAnalyzer -ListAvailable) { $scripts.FullName | Invoke-ScriptAnalyzer -Severity Error | ForEach-Object { "$($_.ScriptName):$($_.Line): $($_.Message)" } }
)
if ($faults) { throw ($faults -join "`n") }
Write-Host "Lint passed, with $($scripts.Count) scripts."

# Formatting, analyzers, style and nullable checks for C#, and a check of every script and of every line's length.
. "$PSScriptRoot/Common.ps1"
$longestLine = 170

function Find-SyntaxFault([IO.FileInfo] $Script) {
    $errors = $null
    $null = [Management.Automation.Language.Parser]::ParseFile($Script.FullName, [ref] $null, [ref] $errors)
    $errors | ForEach-Object { "$($Script.Name):$($_.Extent.StartLineNumber): $($_.Message)" }
}

# A test has no other source for its SecureString than plain text.
function Test-MadeUpSecret($Finding) {
    $Finding.RuleName -eq 'PSAvoidUsingConvertToSecureStringWithPlainText' -and $Finding.ScriptName -like '*.Tests.ps1'
}

Invoke-Dotnet csharpier check "$Repository/src" "$Repository/tests"
Invoke-Dotnet build "$Repository/RadioTools.slnx" --configuration Release --verbosity quiet

$files = @(Get-Item "$Repository/*.ps*1") +
    (Get-ChildItem "$Repository/src", "$Repository/tests" -Recurse -Include *.cs, *.ps1, *.psm1, *.psd1)
$scripts = $files | Where-Object Extension -NE .cs
$faults = @(
    $scripts | ForEach-Object { Find-SyntaxFault $_ }
    $files | Where-Object FullName -NotLike '*Samples*' | Select-String "^.{$longestLine}." |
        ForEach-Object { "$($_.Filename):$($_.LineNumber): The line passes $longestLine columns." }
    if (Get-Module PSScriptAnalyzer -ListAvailable) {
        $scripts.FullName | Invoke-ScriptAnalyzer -Severity Error | Where-Object { -not (Test-MadeUpSecret $_) } |
            ForEach-Object { "$($_.ScriptName):$($_.Line): $($_.Message)" }
    }
)
if ($faults) { throw ($faults -join "`n") }
Write-Host "Lint passed, with $($scripts.Count) scripts."

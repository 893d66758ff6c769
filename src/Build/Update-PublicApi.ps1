# Brings each project's PublicAPI.Unshipped.txt up to date, from what the analyzer says that it lacks or has too many.
. "$PSScriptRoot/Common.ps1"

# A configuration of its own, so that a Release build does not take this lenient one for up to date.
$options = @(
    '--configuration', 'Surface', '--no-incremental', '--verbosity', 'quiet', '-p:TreatWarningsAsErrors=false'
    '-p:RADIOTOOLS_QUICK=1', '-p:RunAnalyzers=true', '-p:EnableNETAnalyzers=false', '-p:EnforceCodeStyleInBuild=false'
    '-p:PreferredUILang=en-US'
)
$log = & dotnet build "$Repository/src/RadioTools.Cmdlets" @options
if ($LASTEXITCODE) { $log | Out-Host; throw 'The build failed.' }

function Get-Symbol([string] $Rule, [string] $Project) {
    $log | Select-String "${Rule}: Symbol '(.+)' is .*$Project\.csproj" | ForEach-Object { $_.Matches.Groups[1].Value }
}

$broken = foreach ($listing in Get-Item "$Repository/src/*/PublicAPI.Unshipped.txt") {
    $project = $listing.Directory.Name
    $header, $listed = Get-Content $listing
    $symbols = [Collections.Generic.SortedSet[string]]::new([StringComparer]::Ordinal)
    @($listed; Get-Symbol RS0016 $project) | Where-Object { $_ } | ForEach-Object { $null = $symbols.Add($_) }
    Get-Symbol RS0017 $project | Select-Object -Unique | Where-Object { -not $symbols.Remove($_) }
    Set-Content $listing -Value ((@($header; $symbols) -join "`n") + "`n") -NoNewline
}
if ($broken) { throw "Released programs rely on these, which are gone or changed:`n$($broken -join "`n")" }

# Adds what is new in the built module to the listings. It removes nothing.
. "$PSScriptRoot/Listing.ps1"
Import-Module "$PSScriptRoot/../../RadioTools.psd1"
$ErrorActionPreference = 'Stop'

$folder = [IO.Directory]::CreateTempSubdirectory('RadioTools')
try { $surface = & "$PSScriptRoot/Get-Surface.ps1" $folder.FullName }
finally { $folder.Delete($true) }

foreach ($name in $ListingNames) { Write-Listing $name (@(Read-Listing $name) + $surface[$name]) }

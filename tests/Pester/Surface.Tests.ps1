# What scripts rely on. The build itself holds the public .NET types to their listings.
BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/../Surface/Listing.ps1"
    $surface = & "$PSScriptRoot/../Surface/Get-Surface.ps1" $TestDrive
}

Describe 'The surface' {
    It 'has all that <_>.txt lists' -ForEach 'Cmdlets', 'Checks', 'Json' {
        Get-MissingFact (Read-Listing $_) -From $surface[$_] |
            Should -BeNullOrEmpty -Because 'released scripts rely on these'
    }

    It 'has nothing that <_>.txt lacks' -ForEach 'Cmdlets', 'Checks' {
        Get-MissingFact $surface[$_] -From (Read-Listing $_) |
            Should -BeNullOrEmpty -Because './build.ps1 Surface lists what is new'
    }

    It 'has a call for each type that a cmdlet declares as its output' {
        # Only a real serial port gives this one.
        $types = (Get-Command -Module RadioTools).OutputType.Type -ne [RadioTools.RadioSerialPort]
        $unseen = foreach ($type in $types | Where-Object Namespace -Like 'RadioTools*' | Select-Object -Unique) {
            if (-not $surface.Types.Where({ $type.IsAssignableFrom($_) }, 'First')) { $type }
        }
        $unseen | Should -BeNullOrEmpty -Because 'tests/Surface/Calls.ps1 gives the shape of their JSON'
    }
}

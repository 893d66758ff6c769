BeforeAll {
    . "$PSScriptRoot/ReportCommon.ps1"

    function New-Health($Name, $Node) {
        [pscustomobject] @{
            Port = 'COM3'; Name = $Name; Node = $Node; Status = 'Healthy'; Responded = 'True'; Problems = ''
        }
    }

    function New-Unit([hashtable] $Differences) {
        $unit = @{ Port = 'COM3'; Identity = 'A1'; Row = 1; Passed = $true; IsFullyChecked = $true }
        $Differences.Keys | ForEach-Object { $unit[$_] = $Differences[$_] }
        [pscustomobject] $unit
    }
}

Describe 'The devices that a report has no result for' {
    AfterEach { Reset-Radio }

    It 'include <Silent>, which was silent in the call that gave the results' -ForEach @(
        @{
            Silent = 'Node 3'; Radio = 'dpa?unreachable=3'
            Get = { Test-RadioConfiguration @{ TxPower = 7 } -Node 1, 2, 3 -IncludeEqual -ErrorAction SilentlyContinue }
        }
        @{
            Silent = '051606300A01'; Radio = 'wavecard'
            Get = { Get-WavecardReading 0519063028B5, 051606300A01 -ErrorAction SilentlyContinue }
        }
    ) {
        $port = Open-RadioPort "sim://$Radio"
        $results = & $Get
        $port | Close-RadioPort
        Get-RowText ($results | Get-Page) Problems | Should -Be "$Silent Did not answer."
    }

    It 'include one whose name speaks of another node' {
        'Name,Port,Node', 'Spare for node 5,sim://dpa?unreachable=3,3', 'Door,sim://dpa?unreachable=3,5' |
            Set-Content "$TestDrive/spare.csv"
        $results = Import-RadioManifest "$TestDrive/spare.csv" | Get-DpaSensor -ErrorAction SilentlyContinue
        Get-RowText ($results | Get-Page) Problems | Should -Be 'Spare for node 5 node 3 Did not answer.'
    }

    It 'include the nodes that the coordinator lists' {
        $null = Open-RadioPort 'sim://dpa?unreachable=3'
        $results = 1..3 | ForEach-Object {
            Test-RadioConfiguration @{ TxPower = 7 } -Node $_ -IncludeEqual -ErrorAction SilentlyContinue
        }
        $html = $results | Get-Page
        Get-Verdict $html | Should -Be 'Not fully checked'
        Get-RowText $html 'Not checked' | Should -BeLike 'Nodes 3?5 *no result*'
        $html | Should -Match '5 devices: 3 not fully checked, 2 in order'
    }

    It 'include those that acceptance was not given, which decide nothing' {
        $null = Open-RadioPort sim://dpa
        $html = Invoke-RadioAcceptance -Node 1 -Count 1 | Get-Page
        Get-Verdict $html | Should -Be 'No problems found'
        (Get-RowText $html 'Not checked') -like 'Nodes 2?5 *no result*' | Should -HaveCount 1
    }

    It 'are none behind a radio that is a node itself' {
        Get-Verdict (Open-RadioPort 'sim://dpa?role=node' | Get-RadioInfo | Get-Page) | Should -Be 'No problems found'
    }

    It 'are not taken from the port for a log, which may be of another site' {
        $port = Open-RadioPort sim://dpa
        $logged = Get-DpaSensor 1 | ConvertTo-Csv | ConvertFrom-Csv
        $logged | Get-Page | Should -Match '1 device: .*cannot tell if a device is missing'
        $html = $logged, $port | Get-Page
        Get-RowText $html 'Not checked' | Should -BeLike 'Nodes 2?5 *no result*'
        $html | Should -Not -Match 'cannot tell'
    }

    It 'include a row that is still to be bonded, though its coordinator answered' {
        $row = [pscustomobject] @{ Row = 2; Manifest = 'site.csv'; Name = 'Tank'; Port = 'COM3'; Code = 'hush' }
        $html = $row, (New-Health -Node 0) | Get-Page
        Get-RowText $html 'Not checked' | Should -BeLike 'Tank *no result*'
        $html | Should -Not -Match hush
        Get-Verdict ($row, (New-Health Tank 4) | Get-Page) | Should -Be 'No problems found'
    }
}

Describe 'Two names for one device' {
    It 'are both listed, and neither passes, at <Place>' -ForEach @(
        @{ Place = 'a node'; First = 1; Second = 1 }
        @{ Place = 'the cable'; First = 0; Second = '' }
    ) {
        $html = (New-Health Door $First), (New-Health Hall $Second) | Get-Page
        (Get-RowText $html Health) -replace ' .*' | Should -Be Door, Hall
        Get-Verdict $html | Should -Be 'Not fully checked'
        (Get-RowText $html 'Not checked')[0] | Should -BeLike 'Door *same port and address as Hall*'
    }
}

Describe 'A unit from the bench' {
    It 'gives "<Verdict>" when <Case>' -ForEach @(
        @{ Verdict = 'No problems found'; Case = 'it passed'; Visits = , @{} }
        @{ Verdict = 'No problems found'; Case = 'its last visit passed'; Visits = @{ Passed = $false }, @{} }
        @{ Verdict = 'Not fully checked'; Case = 'it owes a restart'; Visits = , @{ RestartRequired = $true } }
        @{ Verdict = 'Not fully checked'; Case = 'a check may be missing'; Visits = , @{ IsFullyChecked = $null } }
        @{
            Verdict = 'Not fully checked'; Case = 'a setting was only written'
            Visits = , @{ Changes = 'Key: ? -> *** (unverified)' }
        }
        @{
            Verdict = 'Problems found'; Case = 'it failed, and nothing tells it from the next'
            Visits = @{ Identity = ''; Row = ''; Passed = $false }, @{ Identity = ''; Row = '' }
        }
    ) {
        Get-Verdict ($Visits | ForEach-Object { New-Unit $_ } | Get-Page) | Should -Be $Verdict
    }
}

Describe 'A report of <Form> results' -ForEach @(
    @{ Form = 'serialized'; Convert = { Copy-Serialized $_ } }
    @{ Form = 'CSV'; Convert = { $_ | ConvertTo-Csv | ConvertFrom-Csv } }
    @{ Form = 'JSON'; Convert = { $_ | ConvertTo-Json -Depth 4 | ConvertFrom-Json } }
) {
    AfterEach { Reset-Radio }

    It 'is the same as that of live ones' {
        $port = Open-RadioPort 'sim://dpa?nodes=3&weak=2'
        $results = @(
            Get-RadioInfo
            Get-DpaNode -Detailed
            Test-RadioLink 1 -Count 2
            Test-RadioHealth
            Get-DpaSensor 1
            Get-RadioConfiguration -Node 1, 2
            Test-RadioConfiguration @{ TxPower = 1 } -Node 1
            Set-RadioConfiguration @{ TxPower = 1 } -Node 3
        )
        $port | Close-RadioPort
        $live, $copied = ($results | Get-Page), ($results | ForEach-Object $Convert | Get-Page)
        $copied -replace 'Made with .*?<' | Should -Be ($live -replace 'Made with .*?<')
    }
}

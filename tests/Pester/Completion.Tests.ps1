BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    # A ^ marks the cursor, which is otherwise at the end.
    function Get-Completion([string] $Line) {
        $cursor = $Line.Contains('^') ? $Line.IndexOf('^') : $Line.Length
        TabExpansion2 $Line.Replace('^', '') $cursor
    }

    function Get-Offer([string] $Line) { (Get-Completion $Line).CompletionMatches.CompletionText }
}

Describe 'Tab' {
    AfterEach { Reset-Radio }

    It 'offers <Offer> for <Line>' -ForEach @(
        @{ Line = 'Send-DpaRequest 1 RAM Read -Argument @{'; Offer = 'Address', 'Length' }
        @{ Line = 'Send-DpaRequest 1 RAM Read -Arg:@{ Address = 0; '; Offer = 'Length' }
        @{ Line = 'Send-DpaRequest 1 RAM Read -Argument '; Offer = '@{ Address = ', '@{ Length = ' }
        @{ Line = 'New-DpaRequest -Argument @{ ^; Length = 1 } -Peripheral RAM -Command 0'; Offer = 'Address' }
        @{ Line = "`$x = (New-DpaRequest 1 RAM Read -Argument @{`n Address = (1 + 2)`n le"; Offer = 'Length' }
        @{ Line = 'Send-DpaRequest 1 IO Direction -Argument @{ Pins = @(@{ Port = 0; '; Offer = 'Mask', 'Value' }
        @{ Line = "Send-DpaRequest 1 OS Indicate -Argument @{ Mode = 'Te^' }"; Offer = "'TenSeconds'" }
        @{ Line = 'Send-DpaRequest 1 UART Open -Argument @{ BaudRate = 1'; Offer = '1200', '19200', '115200' }
        @{ Line = 'Invoke-DpaFrc SensorByte -Argument @{ Quantity = Rel'; Offer = "'RelativeHumidity'" }
        @{ Line = 'Send-WavecardRequest SEND_FRAME -Argument @{ '; Offer = 'Address', 'Payload' }
        @{ Line = 'Set-RadioConfiguration @{ RxF'; Offer = 'RxFilter' }
        @{ Line = 'Set-RadioConfiguration -Setting ([ordered] @{ RxF'; Offer = 'RxFilter' }
        @{ Line = 'Test-RadioConfiguration -Setting @{ RoutingOff = '; Offer = '$true', '$false' }
        @{ Line = "Set-RadioConfiguration -Address '0519063028B5' @{ LogMode = W"; Offer = "'Weekly'" }
        @{ Line = 'Invoke-NivisWriteData @{ Dew'; Offer = 'DewPoint' }
        @{ Line = 'Send-NivisCommand UpdateUartSpeed 3'; Offer = '38400' }
        @{ Line = 'Open-RadioPort COM1 -LineMap @{ Wk'; Offer = 'Wku' }
        @{ Line = 'Open-RadioPort sim://dpa?node'; Offer = 'sim://dpa?nodes=', 'sim://dpa?nodeVersions=' }
        @{ Line = "Open-RadioPort 'sim://dpa?nodes=9&mix"; Offer = "'sim://dpa?nodes=9&mixed'" }
        @{ Line = 'Start-RadioSimulator dpa?rfMode='; Offer = 'dpa?rfMode=STD', 'dpa?rfMode=LP' }
        @{ Line = 'Send-DpaRequest 1 OS.Sle'; Offer = 'OS.Sleep' }
        @{ Line = 'Send-DpaRequest 1 RAM.Read -Argument @{ '; Offer = 'Address', 'Length' }
        @{ Line = 'Open-RadioPort COM1 Dpa -BaudRate 57'; Offer = '57600' }
        @{ Line = 'Get-RadioCommand Dpa OS.Sle'; Offer = 'OS.Sleep' }
    ) {
        Get-Offer $Line | Should -Be $Offer
    }

    It 'offers no file for <_>' -ForEach @(
        'Get-DpaNode -Node ', 'Get-WavecardReading -Address ', 'Send-DpaRequest 1 Nothing Read -Argument @{ '
        "Set-RadioConfiguration @{ TxPower = '^' }", 'Open-RadioPort sim://nothing?', 'Set-RadioSimulator -Value @{ '
    ) {
        Get-Offer $_ | Should -BeNullOrEmpty
    }

    It 'replaces the word at the cursor, and explains it' {
        $completion = Get-Completion 'Send-DpaRequest 1 RAM Read -Argument @{ Len^gh = 2 }'
        $completion.ReplacementIndex, $completion.ReplacementLength | Should -Be 40, 5
        $completion.CompletionMatches[0].ToolTip | Should -Be 'Length (1 to 55 bytes): How many bytes to read.'
        (Get-Completion 'Send-DpaRequest 1 OS Sle').CompletionMatches[0].ToolTip | Should -BeLike '*sleep*Time (0 to*'
    }

    It 'offers the nodes that were seen, and sends nothing' {
        $port = Open-RadioPort 'sim://dpa?nodes=11'
        Get-Offer 'Get-DpaSensor -Node ' | Should -BeNullOrEmpty
        $port.Statistics.FramesSent | Should -Be 0
        $null = Get-DpaNode
        Remove-DpaNode 9 -Confirm:$false
        $sent = $port.Statistics.FramesSent
        Get-Offer 'Send-DpaRequest ' | Should -Be (1..8 + 10, 11)
        Get-Offer 'Get-RadioConfiguration -Node 2,1' | Should -Be 1, 10, 11
        Get-Offer 'Send-DpaRequest 3 OS Sleep -Argument @{ ' | Should -Be Time, Control
        $port.Statistics.FramesSent | Should -Be $sent
    }

    It 'offers the meters that answered, in quotes' {
        $null = Open-RadioPort sim://wavecard
        $null = Get-WavecardReading '052906300101'
        Get-WavecardReading '051606309999' -ErrorAction Ignore
        Get-Offer 'Get-WavecardDevice ' | Should -Be "'052906300101'"
        Get-Offer 'Test-RadioLink 05' | Should -Be "'052906300101'"
    }

    It 'offers the repeaters of a route that answered, and of no other' {
        $null = Open-RadioPort sim://wavecard
        $null = Get-WavecardReading '051606300301' -Via '051506300201'
        Get-WavecardReading '051606300301' -Via '051506309999' -ErrorAction Ignore
        Get-Offer 'Get-WavecardDevice 051606300301 -Via 0515' | Should -Be "'051506300201'"
        Get-Offer 'Find-WavecardRoute 051606300301 -Repeater 0515' | Should -Be "'051506300201'"
    }

    It 'keeps to the port that was named, and to its version' {
        $card = Open-RadioPort sim://wavecard
        $old = Open-RadioPort 'sim://dpa?version=3.02'
        $null = $old | Get-RadioInfo
        Get-Offer 'Set-RadioConfiguration -Port $card @{ Chan' | Should -Be Channel
        Get-Offer 'Set-RadioConfiguration -Port $old @{ Chan' | Should -Be ChannelA, ChannelB
        Get-Offer 'Send-DpaRequest 0 Coordinator BondNode -Argument @{ ' | Should -Be Address, BondingMask
    }

    It 'offers the targets and values of a simulator' {
        $null = Open-RadioPort 'sim://dpa?nodes=2&unbonded=0'
        Get-Offer 'Set-RadioSimulator -Target ' | Should -Be 0, 1, 2
        Get-Offer 'Set-RadioSimulator -Target 1 -Value @{ Sensors = @{ CO2' | Should -Be CO2
        Get-Offer 'Set-RadioSimulator -Target all -Value @{ ' | Should -Be Power, PowerCut
    }

    It 'has a completer for every hashtable, node and address' {
        $parameters = (Get-Command -Module RadioTools).Parameters.Values | Where-Object {
            $_.ParameterType -eq [Collections.IDictionary] -or $_.Name -in 'Node', 'Via' -or
            ($_.Name -eq 'Address' -and $_.ParameterType.IsArray)
        }
        $parameters.Count | Should -BeGreaterThan 40
        $bare = $parameters | Where-Object { $_.Attributes.TypeId -notcontains [ArgumentCompleter] }
        $bare.Name | Should -BeNullOrEmpty
    }

    It 'works on a parsed line, as editors give it' {
        $tokens = $null
        $line = 'Set-RadioConfiguration @{ RxF'
        $ast = [Management.Automation.Language.Parser]::ParseInput($line, [ref] $tokens, [ref] $null)
        $completion = TabExpansion2 $ast $tokens $ast.Extent.EndScriptPosition
        $completion.CompletionMatches.CompletionText | Should -Be RxFilter
    }

    It 'leaves <Line> to PowerShell' -ForEach @(
        @{ Line = 'Get-ChildIt'; Offer = 'Get-ChildItem' }
        @{ Line = 'Select-Object -Property @{ Exp'; Offer = 'Expression' }
        @{ Line = 'Set-RadioConfiguration @{ TxPower = $PSVersionT'; Offer = '$PSVersionTable' }
        @{ Line = 'Set-RadioConfiguration @{ TxPower = "$PSVersionT'; Offer = '$PSVersionTable' }
        @{ Line = 'Set-RadioConfiguration @{ $PSVersionT'; Offer = '$PSVersionTable' }
        @{ Line = 'Set-RadioConfiguration @{ TxPower = (Get-Rando'; Offer = 'Get-Random' }
    ) {
        Get-Offer $Line | Should -Contain $Offer
    }

    It 'does not hide a variable $<_> of the user''s' -ForEach 'options', 'tokens', 'ast', 'inputScript' {
        Set-Variable $_ @{ Mine = 1 }
        Get-Offer "`$$_.Mi" | Should -Be Mine
    }

    It 'takes its arguments by name, and as an editor gives them' {
        $line = 'Set-RadioConfiguration @{ RxF }'
        $named = TabExpansion2 -cursorColumn $line.IndexOf(' }') -inputScript $line
        $named.CompletionMatches.CompletionText | Should -Be RxFilter

        $tokens = $null
        $ast = [Management.Automation.Language.Parser]::ParseInput($line, [ref] $tokens, [ref] $null)
        $cursor = $tokens.Where{ $_.Text -eq 'RxF' }.Extent.EndScriptPosition
        $parsed = TabExpansion2 -ast $ast -tokens $tokens -positionOfCursor $cursor
        $parsed.CompletionMatches.CompletionText | Should -Be RxFilter
    }

    It 'passes on the arguments of a function that names them otherwise' {
        $shell = [powershell]::Create().AddScript({
                Import-Module $args[0]
                function global:TabExpansion2($line, $column, [switch] $Fuzzy) { "$line|$column|$Fuzzy" }
                TabExpansion2 'git che' 7 -Fuzzy
            }).AddArgument($Manifest)
        $shell.Invoke() | Should -Be 'git che|7|True'
        $shell.Dispose()
    }

    It 'is given back when the module is removed' {
        $shell = [powershell]::Create().AddScript({
                Import-Module $args[0]
                Import-Module $args[0] -Force
                (TabExpansion2 'Set-RadioConfiguration @{ RxF').CompletionMatches.CompletionText
                Remove-Module RadioTools
                $null -eq $ExecutionContext.InvokeCommand.PostCommandLookupAction
            }).AddArgument($Manifest)
        $shell.Invoke() | Should -Be RxFilter, $true
        $shell.Dispose()
    }

    It 'is shared with a module that replaces the function later' {
        $shell = [powershell]::Create().AddScript({
                Import-Module $args[0]
                function global:TabExpansion2($inputScript, $cursorColumn, $options) { "theirs: $inputScript" }
                (TabExpansion2 'Set-RadioConfiguration @{ RxF').CompletionMatches.CompletionText
                TabExpansion2 'git che'
            }).AddArgument($Manifest)
        $shell.Invoke() | Should -Be RxFilter, 'theirs: git che'
        $shell.Dispose()
    }

    It 'stays PowerShell''s own in a constrained language' {
        $shell = [powershell]::Create().AddScript({
                Import-Module $args[0]
                $ExecutionContext.SessionState.LanguageMode = 'ConstrainedLanguage'
            }).AddArgument($Manifest)
        $shell.Invoke()
        $shell.Commands.Clear()
        $completion = [Management.Automation.CommandCompletion]::CompleteInput('Get-RadioInf', 12, $null, $shell)
        $completion.CompletionMatches.CompletionText | Should -Be Get-RadioInfo
        $shell.Dispose()
    }
}

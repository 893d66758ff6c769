BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    function Get-Declaration([string] $Cmdlet, [string] $Name) {
        $type = (Get-Command $Cmdlet).ImplementingType
        $property = $type.GetProperty($Name)
        $attributes = $property.CustomAttributes | Where-Object AttributeType -NotLike '*Nullable*'
        "$($property.PropertyType) $attributes = $($property.GetValue($type::new()))"
    }
}

Describe 'The limits of a bench' {
    It 'take -<Bench> as acceptance takes -<Acceptance>' -ForEach @(
        @{ Bench = 'Firmware'; Acceptance = 'Firmware' }
        @{ Bench = 'PingCount'; Acceptance = 'Count' }
        @{ Bench = 'MaxLossPercent'; Acceptance = 'MaxLossPercent' }
        @{ Bench = 'MaxLatencyMs'; Acceptance = 'MaxLatencyMs' }
        @{ Bench = 'Attribute'; Acceptance = 'Attribute' }
    ) {
        $declaration = Get-Declaration Invoke-RadioBench $Bench
        $declaration | Should -Match ParameterAttribute
        $declaration | Should -BeExactly (Get-Declaration Invoke-RadioAcceptance $Acceptance)
    }

    It 'complete -Attribute, as <_> shows' -ForEach 'Invoke-RadioBench', 'ConvertFrom-RadioFrame' {
        (TabExpansion2 "$_ -Attribute Dew").CompletionMatches.CompletionText | Should -Be DewPoint
    }
}

# A listing has a line for each owner, such as a parameter: "owner | fact; fact". In memory, each fact is a text of its
# own, "owner | fact", so that an addition changes no other.
$ListingNames = 'Cmdlets', 'Checks', 'Json'

function Read-Listing([string] $Name) {
    foreach ($line in Get-Content "$PSScriptRoot/$Name.txt") {
        $owner, $facts = $line -split ' \| ', 2
        foreach ($fact in $facts -split '; ') { "$owner | $fact" }
    }
}

function Write-Listing([string] $Name, [string[]] $Fact) {
    $owners = [Collections.Generic.SortedDictionary[string, object]]::new([StringComparer]::Ordinal)
    foreach ($text in [Collections.Generic.SortedSet[string]]::new($Fact, [StringComparer]::Ordinal)) {
        $owner, $own = $text -split ' \| ', 2
        $owners[$owner] += @($own)
    }

    $lines = foreach ($owner in $owners.Keys) {
        # "Name:String" says that there is a Name, so that need not be said too.
        $implied = $owners[$owner] -like '*:*' -replace ':.*'
        "$owner | $($owners[$owner].Where{ $_ -cnotin $implied } -join '; ')"
    }
    Set-Content "$PSScriptRoot/$Name.txt" -Value (($lines -join "`n") + "`n") -NoNewline
}

# The facts that the other list lacks.
function Get-MissingFact([string[]] $Fact, [string[]] $From) {
    $known = [Collections.Generic.HashSet[string]]::new($From)
    $Fact.Where{ -not $known.Contains($_) }
}

param([hashtable] $Radio)

# A gateway has no checks of its own. This lets it stand in a manifest beside the radios.
Describe 'A HART-IP gateway' {
    . "$PSScriptRoot/Common.ps1"
}

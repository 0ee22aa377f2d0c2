namespace Relate.Model;

/// <summary>
/// How the engine's own objects hold permissions, between spaces: <c>deal.read note.*</c>. A migration that renames an object
/// finds such fields by this type, and renames the object in them.
/// </summary>
internal sealed class PermissionsType : TextType
{
    private PermissionsType()
    {
    }

    public static new PermissionsType Instance { get; } = new();

    public override string Name => "permissions";
}

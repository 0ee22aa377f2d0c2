[assembly: Relate.Register(typeof(Relate.Model.UserType))]

namespace Relate.Model;

/// <summary>The id of a user or API key. It must exist when it is written, and stays if the user is deleted.</summary>
internal sealed class UserType : TextType
{
    /// <summary>As a default, it stands for whoever creates the record.</summary>
    public const string CallerId = "$caller.id";

    public static new UserType Instance { get; } = new();

    public static Field NameField { get; } = new("name", TextType.Instance);

    /// <summary>All that can be seen of a user or key by way of an attribute: the id and the name.</summary>
    public static ObjectSchema Shown { get; } = new("_user", [NameField]) { HasStamps = false };

    public override string Name => "user";

    public override string Expected => "the id of a user or key";

    public override Value Example => "user-id";

    public override bool NamesSomething => true;

    public override bool Allows(Value value) => RecordIds.IsValid(value.Text);
}

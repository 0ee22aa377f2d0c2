using Relate.Http;
using Relate.Model;

namespace Relate.Accounts;

/// <summary>Reads the bodies of the account routes, none of which takes a key that its shape lacks.</summary>
internal static class AccountInput
{
    private const int MaxNameLength = 256;

    public static async ValueTask<T> ReadBodyAsync<T>(this ApiCall call, Shape.Members shape, Func<InputNode, T> read)
    {
        await call.ReceiveBodyAsync();
        return InputNode.Read(call.Body, node =>
        {
            node.HasOnly([.. shape.Properties.Select(property => property.Name.TrimEnd('?'))]);
            return read(node);
        });
    }

    public static string Email(this InputNode node) => node["email"].Required().Value(EmailType.Instance).Text;

    public static string? Name(this InputNode node)
    {
        var name = node.Optional("name").Text();
        if (name?.Length > MaxNameLength)
        {
            node["name"].Fault($"This can have at most {MaxNameLength} characters.");
        }

        return name;
    }
}

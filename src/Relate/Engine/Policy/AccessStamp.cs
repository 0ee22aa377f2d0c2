using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Relate.Model;

namespace Relate.Engine;

/// <summary>A hash of a caller's access. It shows whether what was made for them earlier, such as a sync token, holds.</summary>
internal static class AccessStamp
{
    private const int Bytes = 16;

    /// <summary>Changes exactly when the caller's id, the records that they may reach or their hidden fields do.</summary>
    public static string StampOf(this AccessRules access, RelateSchema schema)
    {
        var policy = access.Policy;
        var text = new StringBuilder(policy.CallerId).Append(' ').Append(policy.IsAdmin);
        foreach (var described in schema.Objects.OrderBy(each => each.Name, StringComparer.Ordinal))
        {
            var reaches = Enum.GetValues<Operation>().Select(operation => access.Reach(described, operation)).ToList();
            if (!policy.IsAdmin && reaches.Exists(reach => reach is not null))
            {
                text.Append('\n').Append(described.Name).Append(' ').AppendJoin(';', reaches).Append(' ')
                    .AppendJoin(',', policy.Hidden(described).Order(StringComparer.Ordinal));
            }
            else if (policy.IsAdmin && policy.Hidden(described) is { Count: > 0 } hidden)
            {
                text.Append('\n').Append(described.Name).Append(' ').AppendJoin(',', hidden.Order(StringComparer.Ordinal));
            }
        }

        return Base64Url.EncodeToString(SHA256.HashData(Encoding.UTF8.GetBytes(text.ToString())).AsSpan(0, Bytes));
    }
}

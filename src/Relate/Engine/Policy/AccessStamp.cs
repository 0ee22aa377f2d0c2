using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Relate.Model;

namespace Relate.Engine;

/// <summary>Sums up a caller's effective access, so that what was given under one access is not reused under another.</summary>
internal static class AccessStamp
{
    private const int Bytes = 16;

    /// <summary>Differs whenever who the caller is, what they reach or which fields they see does, and only then.</summary>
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

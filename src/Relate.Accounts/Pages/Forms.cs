using System.Text;
using Microsoft.AspNetCore.WebUtilities;
using Relate.Http;

namespace Relate.Accounts;

/// <summary>The parts that the pages' forms are made of, and the reading of what they send.</summary>
internal static class Forms
{
    public const string Email = "email";
    public const string Password = "password";

    private const string MediaType = "application/x-www-form-urlencoded";
    private const int MaxBytes = 64 * 1024;

    public static Shape PageShape { get; } = new Shape.Media("text/html");

    public static IReadOnlyList<OtherReply> Refusals { get; } =
    [
        new(StatusCodes.Status400BadRequest, "A page that says what is wrong.", PageShape),
        new(StatusCodes.Status429TooManyRequests, "A page that says how long to wait.", PageShape),
    ];

    /// <summary>The shape of a form with these text fields. A name that ends in a question mark is optional.</summary>
    public static Shape ShapeOf(params string[] names) =>
        new Shape.Media(MediaType) { Content = new Shape.Members([.. names.Select(name => (name, Shape.Text))], Shape.Text) };

    /// <summary>Reads a small body into <see cref="HttpRequest.Form"/>. The framework would take megabytes from anyone.</summary>
    public static async ValueTask ReceiveAsync(HttpRequest request)
    {
        var bytes = await RequestBody.ReadAsync(request, MaxBytes, memory: null, request.HttpContext.RequestAborted);
        request.Form = new FormCollection(QueryHelpers.ParseQuery(Encoding.UTF8.GetString(bytes)));
    }

    /// <summary>A form that posts to its own page, without the query string. The carried fields are hidden inputs.</summary>
    public static Html Posting(IEnumerable<(string Name, string? Value)> carried, params Html[] parts)
    {
        var hidden = carried.Select(field => Html.Of($"""<input type="hidden" name="{field.Name}" value="{field.Value}">"""));
        return Html.Of($"""<form method="post" action="?">{hidden.Concat(parts)}</form>""");
    }

    public static Html Input(string name, string label, string type, string autocomplete, string? value = null) => Html.Of($"""
        <label for="{name}">{label}</label>
        <input id="{name}" name="{name}" type="{type}" autocomplete="{autocomplete}" value="{value}" required>
        """);

    /// <summary>A plain text field, because browsers refuse non-ASCII addresses in one with <c>type="email"</c>.</summary>
    public static Html EmailInput(string? value) => Html.Of($"""
        <label for="{Email}">Email address</label>
        <input id="{Email}" name="{Email}" inputmode="email" autocomplete="username" autocapitalize="none" spellcheck="false"
          value="{value}" required>
        """);

    public static Html Button(string label) => Html.Of($"<button>{label}</button>");
}

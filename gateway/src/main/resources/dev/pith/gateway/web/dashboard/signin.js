import { signIn } from "./api.js";
import { el } from "./dom.js";

/**
 * Asks for the gateway's token.
 * @param {HTMLElement} main
 * @param {() => void} onSignedIn
 */
export function showSignIn(main, onSignedIn) {
  document.title = "Sign in · Pith";
  const token = el("input", { id: "token", type: "password", autocomplete: "current-password", required: "" });
  const refusal = el("p", { class: "bad", role: "alert" });
  const form = el(
    "form",
    { class: "card signin" },
    el("h1", {}, "Sign in"),
    el("p", { class: "muted" }, "Enter the token from the [http] table of the gateway's settings."),
    el("label", { for: "token" }, "Token"),
    token,
    refusal,
    el("button", { class: "primary" }, "Sign in"),
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    signIn(token.value.trim()).then(onSignedIn, (error) => {
      refusal.textContent = error.message;
      token.select();
    });
  });
  main.append(form);
  token.focus();
}

//! A box for a date, which is typed or picked from the browser's calendar.

use gas_tariff_model::value::{DateOrder, parse_date};
use leptos::prelude::*;
use web_sys::{HtmlInputElement, MouseEvent};

use super::{Binding, TextBox};

/// Once the focus leaves, it shows the date as it was understood: "3 July 2026" for `3/7/26`.
///
/// The browser's own date box lies unseen over the calendar icon, because a phone opens its calendar
/// only for a tap on that box. A keyboard types the date instead, so Tab passes it by.
#[component]
pub fn DateBox(
    #[prop(into)] id: String,
    #[prop(into)] label: TextProp,
    value: Binding<String>,
    #[prop(optional, into)] hint: TextProp,
    #[prop(optional, into)] error: ArcSignal<Option<String>>,
    #[prop(optional, into)] locked: ArcSignal<bool>,
) -> impl IntoView {
    let is_typing = ArcRwSignal::new(false);
    let read = |text: &str| parse_date(text, DateOrder::DayFirst).ok();
    let get = {
        let (value, is_typing) = (value.clone(), is_typing.clone());
        move || match read(&value.get()) {
            Some(date) if !is_typing.get() => date.long(),
            _ => value.get(),
        }
    };
    let set = {
        let (value, is_typing) = (value.clone(), is_typing.clone());
        move |text| {
            is_typing.set(true);
            value.set(text);
        }
    };
    let shown = value.clone();
    let in_calendar = move || read(&shown.get()).map_or(String::new(), |date| date.to_string());
    let pick =
        move |event| value.set(read(&event_target_value(&event)).map_or(String::new(), |date| date.long()));
    let open = |event: MouseEvent| drop(event_target::<HtmlInputElement>(&event).show_picker());
    view! {
        <TextBox id label value=Binding::new(get, set) hint error locked=locked.clone()
            on:focusout=move |_| is_typing.set(false)>
            <input type="date" class="calendar" tabindex="-1" disabled=locked
                aria-label="Pick from a calendar"
                prop:value=in_calendar on:click=open on:change=pick />
            <span aria-hidden=move || "true"></span>
        </TextBox>
    }
}

import type { Words } from "./en.ts";
import { durationIn, grammar } from "./grammar.ts";

const { locale, count, distance, speed, megabytes, decimal, percent, capitalised } = grammar("ru");
const duration = durationIn("ч", "мин");
const age = (seconds: number) =>
  seconds < 120 ? `${seconds} с` : duration(Math.floor(seconds / 60));

const inCases = (n: number) => `в ${count(n, { one: "случае", other: "случаях" })}`;
const days = (n: number) => count(n, { one: "день", few: "дня", other: "дней" });
/** A short date already ends in a full stop. */
const sentence = (text: string) => capitalised(text).replace(/([^.?!])$/, "$1.");

const odds = (chance: number) => {
  if (chance >= 0.99) return "в 99 случаях из 100";
  if (chance >= 0.95) return "в 19 случаях из 20";
  if (chance < 0.1) return "реже чем в 1 случае из 10";
  return `${inCases(Math.floor(chance * 10))} из 10`;
};

export const ru: Words = {
  code: "ru",
  name: "Русский",
  locale,
  duration,
  odds,
  modes: {
    tram: "Трамвай",
    subway: "Метро",
    rail: "Поезд",
    bus: "Автобус",
    trolleybus: "Троллейбус",
    ferry: "Паром",
    gondola: "Канатная дорога",
    funicular: "Фуникулёр",
    other: "Маршрут",
  },
  sentence,

  site: {
    language: "Язык",
    network: "Транспортная сеть",
    fictional: (name) => `${name} (вымышленный)`,
    loading: (name) => `Загрузка: ${name}…`,
    loaded: (bytes) => `Получено ${megabytes(bytes)}`,
    starting: "Загрузка…",
    credit: (credit) => `Расписание: ${credit}.`,
    streets: (credit) => `Улицы: ${credit}`,
    fictionalCredit: "Этот город и его расписание вымышлены.",
    covers: (first, last) => sentence(`действует с ${first} по ${last}`),
  },

  banners: {
    expired: (last) => `${sentence(`расписание закончилось ${last}`)} Рейсы могли измениться.`,
    notBegun: (first) => sentence(`расписание начнёт действовать ${first}`),
    damagedLink: "Часть ссылки не удалось прочитать. Проверьте места и время.",
    updated: "Готово новое расписание или новая версия.",
    reload: "Обновить",
    badUpdate: (file) => `Открыта копия с устройства: на сайте нет файла ${file} или он повреждён.`,
    dismiss: "Скрыть",
  },

  offline: { ready: "На этом устройстве работает без интернета.", install: "Установить" },

  sheet: { name: "Время и поездки", grow: "Развернуть список", shrink: "Развернуть карту" },

  places: {
    here: "Моё местоположение",
    locating: "Определяем, где вы…",
    refused: "Браузеру запрещено сообщать, где вы. Разрешите это или введите место.",
    notFound: "Не удалось определить, где вы. Введите место или укажите его на карте.",
    save: (name) => `Сохранить: ${name}`,
    askName: "Название для этого места, например «Дом»",
    saved: "Сохранено",
    notKept: "Браузер не хранит данные, поэтому места сохранятся только до закрытия страницы.",
  },

  board: {
    title: "Табло",
    of: (stop) => `Табло остановки ${stop}`,
    columns: { time: "Время", line: "Маршрут", towards: "Куда" },
    prompt: "Введите остановку, чтобы увидеть ближайшие рейсы.",
    none: "В ближайшие сутки отсюда нет рейсов.",
    later: "Следующие рейсы",
    live: "Онлайн",
    scheduled: (time) => `по расписанию ${time}`,
  },

  actions: {
    earlier: "Раньше",
    later: "Позже",
    share: "Поделиться",
    copied: "Ссылка скопирована",
    notCopied: "Скопируйте ссылку из адресной строки.",
    print: "Печать",
    calendar: "В календарь",
  },

  own: {
    open: "Открыть своё расписание GTFS",
    drop: "Перетащите сюда архив GTFS",
    private: "Он останется на этом устройстве.",
    reading: (name) => `Читаем ${name}`,
    failed: (name) => `Не удалось открыть ${name}`,
    cancel: "Отмена",
    close: "Закрыть",
    download: "Скачать снимок сети",
    warnings: (n) => `${count(n, { one: "вид", few: "вида", other: "видов" })} ошибок в данных`,
  },

  form: {
    places: { from: "Откуда", to: "Куда", via: "Через", stop: "Остановка" },
    placeholders: { end: "Остановка или точка на карте", via: "Любая остановка", stop: "Название" },
    suggestions: "Места",
    noSuggestions: "Ничего не найдено",
    near: (stop) => `у остановки ${stop}`,
    moreLines: (n) => `+${n}`,
    swap: "Поменять местами",
    direction: "Отправление или прибытие",
    leaveNow: "Сейчас",
    leaveAt: "Выйти в",
    arriveBy: "Прибыть к",
    date: "Дата",
    time: "Время",
    confidence: "Успеть",
    typically: "в обычный день",
    more: "Параметры",
    moreInUse: (n) => `Параметры (задано: ${n})`,
    access: "Доступность",
    stepFree: "Без ступеней",
    modes: "Транспорт",
    avoidLines: "Исключить",
    addLine: "Выберите маршрут…",
    walkSpeed: "Шаг",
    paces: { slow: "Медленный", average: "Обычный", brisk: "Быстрый" },
    pace: (name, metresPerSecond) => `${name}, ${speed(metresPerSecond)}`,
    minChange: "На пересадку",
    noMinChange: "Только дойти",
    atLeast: (minutes) => `Не меньше ${duration(minutes)}`,
    engine: "Алгоритм",
    engines: { surehop: "Surehop", paper: "Из статьи 2019 года" },
  },

  sliders: {
    reliability: { name: "Надёжность", low: "Быстрее", high: "Вернее" },
    transfers: { name: "Пересадки", low: "Много", high: "Мало" },
    walking: { name: "Пешком", low: "Много", high: "Мало" },
  },

  map: {
    name: "Карта",
    markers: { from: "Метка начала", to: "Метка конца" },
    choose: { from: "Отсюда", to: "Сюда" },
    zoomIn: "Приблизить",
    zoomOut: "Отдалить",
  },

  journey: {
    list: "Поездки",
    found: (n, leaves, arrives, lines) =>
      `${count(n, { one: "вариант", few: "варианта", other: "вариантов" })}. Лучший: выход в ${leaves}, прибытие в ${arrives}, ${lines}.`,
    title: (from, to) => `${from} — ${to}`,
    changes: (n) =>
      n === 0
        ? "Без пересадок"
        : count(n, { one: "пересадка", few: "пересадки", other: "пересадок" }),
    onFoot: (metres) => `${distance(metres)} пешком`,
    until: (day) => `прибытие: ${day}`,
    tight: "Пересадка впритык",
    thereBy: (chance, time) => `${capitalised(odds(chance))} вы на месте к ${time}`,
    stranded: (chance) =>
      `Примерно ${inCases(Math.round(chance * 100))} из 100 вы упустите рейс, а другого не будет`,
    badDay: (time) => `В плохой день ${time}`,
    alsoAt: (times) => `Выход также в ${times.join(", ")}`,
    spread: (first, last) => `Вероятное прибытие: с ${first} до ${last}`,
  },

  steps: {
    points: { from: "Начало", to: "Место назначения" },
    walk: (minutes, metres) => `Пешком ${duration(minutes)}, ${distance(metres)}`,
    wait: (minutes) => `Ожидание ${duration(minutes)}`,
    towards: (headsign) => `→ ${headsign}`,
    alsoBy: (lines) => `или ${lines.join(", ")}, если придёт раньше`,
    early: (time) => `Будьте на остановке к ${time}: рейс может уйти раньше`,
    platform: (code) => `Платформа ${code}`,
    headway: (minutes) => `Интервал около ${duration(minutes)}, без точного расписания`,
    boarding: { phoneAgency: "Посадка по звонку", askDriver: "Подайте знак водителю" },
    alighting: { phoneAgency: "Высадка по звонку", askDriver: "Попросите водителя остановиться" },
    stepFreeUnknown: "Нет данных о ступенях",
    staySeated: "Оставайтесь в салоне",
    ride: (stops, minutes) =>
      `${count(stops, { one: "остановка", few: "остановки", other: "остановок" })}, ${duration(minutes)}`,
    caught: (chance) => `Вы успеете ${odds(chance)}`,
    planB: (line, departure, stop, arrival) =>
      `Если не успеете: ${line} в ${departure}${stop ? ` от остановки ${stop}` : ""}, прибытие в ${arrival}`,
    walkInstead: (metres, arrival) =>
      `Если не успеете: пешком ${distance(metres)}, прибытие в ${arrival}`,
    noPlanB: "Если не успеете, других рейсов нет",
  },

  basis: {
    observed: (n) => `Шансы рассчитаны по настоящим опозданиям этих маршрутов за ${days(n)}.`,
    simulated: (n) => `Шансы рассчитаны по смоделированной истории за ${days(n)}.`,
    ends: (date) => sentence(`последний день — ${date}`),
    old: (date, weeks) =>
      `Последний день — ${date}, за ${count(weeks, { one: "неделю", few: "недели", other: "недель" })} до поездки, поэтому разброс увеличен.`,
    assumed: "Шансы оценены по обычным опозданиям такого транспорта, а не измерены здесь.",
    partlyAssumed: "Для части рейсов записей нет, и их шансы оценены так, как обычно бывает.",
  },

  live: {
    age: (seconds) => `Данные о движении: ${age(seconds)} назад`,
    simulate: "Имитировать движение",
    simulatedAge: (seconds) => `Имитация, ${age(seconds)} назад`,
    none: (cause) => `Нет данных о движении: ${cause}. Поездки построены по расписанию.`,
    partly: (cause) => `Части данных о движении нет: ${cause}.`,
    faults: {
      blocked: "источник не разрешает этому сайту их читать (CORS)",
      insecure: "адрес источника не https",
      down: "источник недоступен",
      offline: "нет подключения к сети",
      refused: (status) => `источник не работает (ответ ${status})`,
      slow: "источник слишком долго отвечает",
      stale: (minutes) => `они устарели на ${duration(minutes)} по часам этого устройства`,
      garbled: "они повреждены или это не GTFS-Realtime",
      tooLarge: "их объём слишком велик",
      otherTimetable: "они относятся к другому расписанию",
    },
    lateness: (minutes, due) =>
      minutes === 0
        ? "Сейчас идёт по расписанию"
        : `${minutes > 0 ? "Опаздывает" : "Идёт раньше"} на ${duration(Math.abs(minutes))}, по расписанию ${due}`,
    more: "Подробнее у перевозчика",
    vehicle: (line) => `${line} сейчас здесь`,
    breaches: {
      cancelled: (line, due) => `${line}: рейс в ${due} отменён`,
      skipped: (line, due) => `${line}: рейс в ${due} пропустит вашу остановку`,
      missed: (line, due) => `${line}: на рейс в ${due} уже не успеть`,
      late: "Теперь вы не успеете к нужному времени",
    },
    broken: (breach) => `Эта поездка больше не подходит. ${breach}.`,
    better: (lines, arrives) => `Появился вариант лучше: ${lines}, прибытие в ${arrives}.`,
    replan: "Найти заново",
  },

  stretches: {
    idle: "Здесь не влияет",
    range: (first, last) => [...new Set([first, last])].map(decimal).join("–"),
    keys: "Page Up и Page Down — к соседнему варианту",
  },

  trade: {
    all: (parts) => capitalised(parts.join(", ")),
    arrives: (minutes) => `на ${duration(Math.abs(minutes))} ${minutes > 0 ? "позже" : "раньше"}`,
    leaves: (minutes) =>
      `выход на ${duration(Math.abs(minutes))} ${minutes > 0 ? "позже" : "раньше"}`,
    changes: (n) =>
      `на ${count(Math.abs(n), { one: "пересадку", few: "пересадки", other: "пересадок" })} ${n > 0 ? "больше" : "меньше"}`,
    walking: (metres) =>
      `пешком на ${distance(Math.abs(metres))} ${metres > 0 ? "больше" : "меньше"}`,
    surer: "надёжнее",
    lessSure: "менее надёжно",
  },

  chart: {
    title: "Сравнить время и риск",
    leaveAt: (minutes) =>
      `По горизонтали — прибытие, по вертикали — шанс опоздать больше чем на ${duration(minutes)}.`,
    arriveBy: "По горизонтали — время выхода, по вертикали — шанс опоздать.",
    percent,
    dot: (lines, time, chance) => `${lines}: ${time}, шанс опоздать ${percent(chance)}.`,
  },

  presets: {
    balanced: "Всего понемногу",
    fastest: "Быстрее всего",
    safest: "Надёжнее всего",
    fewestChanges: "Меньше пересадок",
    leastWalking: "Меньше пешком",
  },

  taste: {
    menu: "Режимы",
    mine: "Мои настройки",
    take: "Поеду так",
    noted: "Учтено. Ползунки уже соответствуют вашему выбору.",
    fits: (n) =>
      `Эти настройки подобраны по ${count(n, { one: "вашему решению", other: "вашим решениям" })}.`,
    weight: decimal,
    use: "Применить настройки",
  },

  quiz: {
    title: "Подобрать настройки",
    thinking: "Ищем поездки для сравнения…",
    progress: (n, all) => `Вопрос ${n} из ${all}`,
    question: (from, to, time) => `Сейчас ${time}, ваш путь: ${from} — ${to}. Что вы выберете?`,
    nothingToAsk: "В этой сети больше нет поездок для сравнения.",
  },

  profile: {
    title: "Мой профиль",
    empty: "Пока пусто. Нажмите «Поеду так» в карточке поездки или подберите настройки.",
    privacy: "Профиль остаётся на этом устройстве. В нём нет ни мест, ни времени поездок.",
    refused:
      "Этот браузер ничего не сохраняет, поэтому профиль исчезнет, когда вы закроете страницу.",
    damaged:
      "Сохранённый профиль не читается. Пока вы его не сотрёте, новые решения не сохраняются.",
    export: "Экспорт",
    import: "Импорт",
    erase: "Стереть",
    erased: "Профиль стёрт.",
    imported: "Профиль загружен.",
    notImported: (file, cause) =>
      `${file} не годится как профиль: ${cause}. Ваш профиль не изменился.`,
    tooLarge: "файл слишком велик",
    notJson: "это не JSON",
  },

  reach: {
    title: "Куда успею",
    day: "Какой день",
    days: { typical: "В обычный день", bad: "В плохой день" },
    download: "Скачать в GeoJSON",
    leaving: (time) => `Если выйти в ${time}`,
  },

  prompts: {
    from: "Откуда едем? Введите остановку или укажите точку на карте.",
    to: "Куда едем? Введите остановку или укажите точку на карте.",
    at: "Выберите дату и время.",
  },

  reasons: {
    noStopInReach: "Рядом с началом или концом пути нет остановок.",
    outsideTimetable: (first, last) =>
      sentence(`расписание действует только с ${first} по ${last}`),
    noService: "Между этими местами нет рейсов в пределах суток от этого времени.",
    noServiceWithOptions: "С такими параметрами нет рейсов в пределах суток от этого времени.",
    confidenceNotMet: "Настолько надёжной поездки нет. Вот самая надёжная.",
    nextService: (day, time) => `Ближайшая поездка: ${day}, выход в ${time}.`,
  },

  warnings: { searchCutShort: "Поиск прерван, поэтому может найтись поездка лучше." },

  errors: {
    unknownPlace: (_detail, place) => `место «${place}» не найдено`,
    ambiguousPlace: (_detail, place) => `мест с названием «${place}» несколько. Выберите из списка`,
    badRequest: (detail) => `такой запрос выполнить нельзя (${detail})`,
    badFeed: (detail) => `это не расписание GTFS, или оно повреждено (${detail})`,
    badSnapshot: () => "файл расписания повреждён или загружен не полностью",
    newerSnapshot: () => "расписание создано более новой версией Surehop",
  },

  faults: {
    cannotOpen: (name, cause) => `Не удалось открыть ${name}: ${cause}`,
    cannotStart: (cause) => `Планировщик не запустился: ${cause}`,
    needsServer: "страницу нужно открыть с веб-сервера, а не из файла",
    unreachable: (file) => `не удалось загрузить ${file}. Проверьте связь и обновите страницу`,
    missing: (file) => `на сайте нет файла ${file}`,
    refused: (file, status) => `на запрос ${file} сайт ответил кодом ${status}`,
    damaged: (file) => `файл ${file} повреждён, или браузер слишком стар`,
    notJson: (file, cause) => `в файле ${file} неверный JSON (${cause})`,
    newerSettings: (file) => `файл ${file} написан для более новой версии Surehop`,
    badSetting: (file, name) => `в файле ${file} значение «${name}» не задано или неверно`,
    unreadable: (file) => `не удалось прочитать ${file}. Если это папка, упакуйте её в zip`,
    compilerCrashed: (cause) =>
      `браузер остановился (${cause}): скорее всего, не хватило памяти. Попробуйте «surehop compile»`,
    crashed: (cause) => `планировщик остановился (${cause}). Обновите страницу`,
  },
};

<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
  "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<!--
  The bus name is org.ks0108d.Display1. The origin is the top left, and everything is clipped.
  True, or a set bit, is a dot that is on. Bitmaps are rows, most significant bit first, each
  padded to a whole byte. dbus.md lists the operations of Draw, the errors and the limits.
-->
<node>
  <!-- On /org/ks0108d/Display1, which is the bottom layer, and on every layer. -->
  <interface name="org.ks0108d.Canvas1">
    <!-- Turns every dot off, stops marquees, and sends the console's cursor home. -->
    <method name="Clear"/>
    <!-- Sets one dot. -->
    <method name="SetPixel">
      <arg name="x" type="i" direction="in"/>
      <arg name="y" type="i" direction="in"/>
      <arg name="on" type="b" direction="in"/>
    </method>
    <!-- Both ends are included. -->
    <method name="DrawLine">
      <arg name="x0" type="i" direction="in"/>
      <arg name="y0" type="i" direction="in"/>
      <arg name="x1" type="i" direction="in"/>
      <arg name="y1" type="i" direction="in"/>
      <arg name="on" type="b" direction="in"/>
    </method>
    <!-- An outline, one dot thick, inside the given size. A negative size is refused. -->
    <method name="DrawRect">
      <arg name="x" type="i" direction="in"/>
      <arg name="y" type="i" direction="in"/>
      <arg name="width" type="i" direction="in"/>
      <arg name="height" type="i" direction="in"/>
      <arg name="on" type="b" direction="in"/>
    </method>
    <!-- As DrawRect, with the inside. -->
    <method name="FillRect">
      <arg name="x" type="i" direction="in"/>
      <arg name="y" type="i" direction="in"/>
      <arg name="width" type="i" direction="in"/>
      <arg name="height" type="i" direction="in"/>
      <arg name="on" type="b" direction="in"/>
    </method>
    <!-- An outline about the centre x, y, twice the radius plus one dots across. -->
    <method name="DrawCircle">
      <arg name="x" type="i" direction="in"/>
      <arg name="y" type="i" direction="in"/>
      <arg name="radius" type="i" direction="in"/>
      <arg name="on" type="b" direction="in"/>
    </method>
    <!-- As DrawCircle, with the inside. -->
    <method name="FillCircle">
      <arg name="x" type="i" direction="in"/>
      <arg name="y" type="i" direction="in"/>
      <arg name="radius" type="i" direction="in"/>
      <arg name="on" type="b" direction="in"/>
    </method>
    <!-- In the 6x8 font, with x, y at the top left. It paints its own background. -->
    <method name="DrawText">
      <arg name="x" type="i" direction="in"/>
      <arg name="y" type="i" direction="in"/>
      <arg name="text" type="s" direction="in"/>
    </method>
    <!-- Replaces the rectangle. The number of bytes must match the size exactly. -->
    <method name="DrawBitmap">
      <arg name="x" type="i" direction="in"/>
      <arg name="y" type="i" direction="in"/>
      <arg name="width" type="i" direction="in"/>
      <arg name="height" type="i" direction="in"/>
      <arg name="rows" type="ay" direction="in"/>
    </method>
    <!-- Moves the picture right and down. Vacated dots go off. -->
    <method name="Scroll">
      <arg name="dx" type="i" direction="in"/>
      <arg name="dy" type="i" direction="in"/>
    </method>
    <!-- Console output, which wraps and scrolls. It adds no newline. -->
    <method name="Print">
      <arg name="text" type="s" direction="in"/>
    </method>
    <!--
      Many operations as one frame: all of them or, on any error, none. Each entry has "op" and
      that operation's fields. Those in brackets are optional:

        clear
        pixel   x y [ink]
        line    x0 y0 x1 y1 [thickness ink]
        rect    x y width height [radius fill thickness ink]
        circle  x y radius [fill thickness ink]
        arc     x y radius start sweep [fill thickness ink]
        polygon points [fill thickness ink]
        text    x y text [font scale ink background width height align valign wrap ellipsis marquee speed]
        bitmap  x y width height rows [ink background]
        scroll  dx dy
        print   text [font]
        qr      x y text [size ink]
        bar     x y width height value [min max vertical ink]
        dial    x y width height value [min max ink]
        graph   x y width height values [min max style ink]
    -->
    <method name="Draw">
      <arg name="commands" type="aa{sv}" direction="in"/>
    </method>
    <!--
      Draws nothing, and lists what Draw would refuse. Each refusal has the index of its entry, or -1 for the batch as a
      whole, the last part of the error's name, and the message. The check stops after 256 refusals.
    -->
    <method name="CheckDraw">
      <arg name="commands" type="aa{sv}" direction="in"/>
      <arg name="refusals" type="a(iss)" direction="out"/>
    </method>
  </interface>

  <!-- On /org/ks0108d/Display1, which is also the org.freedesktop.DBus.ObjectManager of the layers. -->
  <interface name="org.ks0108d.Display1">
    <!-- Returns once everything drawn before it is on the panel, or fails with org.ks0108d.Error.Hardware. -->
    <method name="Sync"/>
    <!-- The composed picture, with layers, the notification and Inverted applied. Power does not change it. -->
    <method name="Snapshot">
      <arg name="width" type="i" direction="out"/>
      <arg name="height" type="i" direction="out"/>
      <arg name="rows" type="ay" direction="out"/>
    </method>
    <!-- Initialises the panel again and repaints it. Sync waits for that. -->
    <method name="Refresh"/>
    <!-- Counts since the start: frames, transfers, gpio_calls, errors and, if simulated, broken_rules. -->
    <method name="Statistics">
      <arg name="counters" type="a{st}" direction="out"/>
    </method>
    <!-- The size of a text without a box, at scale 1. An empty font name is the default font. -->
    <method name="MeasureText">
      <arg name="text" type="s" direction="in"/>
      <arg name="font" type="s" direction="in"/>
      <arg name="width" type="i" direction="out"/>
      <arg name="height" type="i" direction="out"/>
    </method>
    <!-- As MeasureText, for each text with its font. -->
    <method name="MeasureTexts">
      <arg name="texts" type="a(ss)" direction="in"/>
      <arg name="sizes" type="a(ii)" direction="out"/>
    </method>
    <!--
      An opaque layer with its own origin, over the base canvas and over layers of a lower z. Any text may
      be a name. The same name again returns the same layer, with its picture, at the new place and size.
    -->
    <method name="CreateLayer">
      <arg name="name" type="s" direction="in"/>
      <arg name="x" type="i" direction="in"/>
      <arg name="y" type="i" direction="in"/>
      <arg name="width" type="i" direction="in"/>
      <arg name="height" type="i" direction="in"/>
      <arg name="z" type="i" direction="in"/>
      <arg name="layer" type="o" direction="out"/>
    </method>
    <!--
      Makes or changes the calling user's layer of this name, and draws the commands on it as Draw does. All of that is
      one frame, and on any error nothing changes. A setting that is left out stays as it is, or has its default on a
      new layer, whose size is then the display's. The settings are:

        x y width height z visible transparent screen timeout screen_order screen_seconds
                       as the properties of Layer1
        bound (b)      true acts as Bind, and false undoes that
        buttons (as)   acts as TakeSomeButtons
        created (x)    the Created of a layer that is being made again, so that it keeps its place among equal z
    -->
    <method name="PutLayer">
      <arg name="name" type="s" direction="in"/>
      <arg name="settings" type="a{sv}" direction="in"/>
      <arg name="commands" type="aa{sv}" direction="in"/>
      <arg name="layer" type="o" direction="out"/>
    </method>
    <!-- A framed message over everything, after the timed ones that are queued. 0 seconds is until it is dismissed;
         later ones show in front of such a one, and then it returns. -->
    <method name="Notify">
      <arg name="text" type="s" direction="in"/>
      <arg name="seconds" type="i" direction="in"/>
    </method>
    <!-- As Notify, in place of the calling user's notification of this name if there is one. "" is no name. -->
    <method name="NotifyNamed">
      <arg name="name" type="s" direction="in"/>
      <arg name="text" type="s" direction="in"/>
      <arg name="seconds" type="i" direction="in"/>
    </method>
    <!--
      As NotifyNamed, and returns an id that no other notification has had since the machine started. One that replaces
      another keeps that one's id. The options are name (s), seconds (0 by default) and bound (b), which takes it down
      when the caller leaves the bus. With the option replaces (x), the call fails with NotFound unless it replaces the
      notification of that id. So a new text cannot bring back one that has just been dismissed.
    -->
    <method name="PostNotification">
      <arg name="text" type="s" direction="in"/>
      <arg name="options" type="a{sv}" direction="in"/>
      <arg name="id" type="x" direction="out"/>
    </method>
    <!-- Whether the notification with this id still shows or waits. -->
    <method name="HasNotification">
      <arg name="id" type="x" direction="in"/>
      <arg name="found" type="b" direction="out"/>
    </method>
    <!-- How many pages a notification would have, and whether its text is too long for them and would be cut. -->
    <method name="MeasureNotification">
      <arg name="text" type="s" direction="in"/>
      <arg name="pages" type="i" direction="out"/>
      <arg name="is_cut" type="b" direction="out"/>
    </method>
    <!--
      A notification has gone. The reason is "dismissed" (by a button, Dismiss or DismissAll), "withdrawn" (by
      DismissNamed), "timeout" or "owner-left".
    -->
    <signal name="NotificationEnded">
      <arg name="id" type="x"/>
      <arg name="reason" type="s"/>
    </signal>
    <!--
      A layer has gone. The reason is "removed", "timeout" or "owner-left". This comes before InterfacesRemoved, and
      before the error of any call that finds the layer gone.
    -->
    <signal name="LayerRemoved">
      <arg name="name" type="s"/>
      <arg name="reason" type="s"/>
    </signal>
    <!-- Takes down the calling user's notification of this name, whether it shows or waits. It is no error if there is none. -->
    <method name="DismissNamed">
      <arg name="name" type="s" direction="in"/>
      <arg name="found" type="b" direction="out"/>
    </method>
    <!-- The name, text, seconds and user (or -1) of each notification, in the order in which they show. -->
    <method name="ListNotifications">
      <arg name="queue" type="a(ssii)" direction="out"/>
    </method>
    <!-- Takes the current notification down. -->
    <method name="Dismiss"/>
    <!-- Takes down every notification, whoever sent it. -->
    <method name="DismissAll"/>
    <!-- Shows the next screen. -->
    <method name="NextScreen"/>
    <!-- Shows the one before. -->
    <method name="PreviousScreen"/>
    <!-- Acts as a press of up, down, left, right, enter, back, enter-long or back-long, whether or not the pin map has that button. -->
    <method name="PressButton">
      <arg name="name" type="s" direction="in"/>
    </method>
    <!-- Tells of each press, whoever gets it. -->
    <signal name="ButtonPressed">
      <arg name="button" type="s"/>
    </signal>
    <!-- The buttons that the pin map has. An encoder counts as up and down. -->
    <property name="Buttons" type="as" access="read"/>
    <!-- In dots, after rotation. -->
    <property name="Width" type="i" access="read"/>
    <!-- In dots, after rotation. -->
    <property name="Height" type="i" access="read"/>
    <!-- As in the pin map. -->
    <property name="Model" type="s" access="read"/>
    <!-- False while GPIO calls fail or, with read_back, while the panel does not hold the picture. -->
    <property name="Healthy" type="b" access="read"/>
    <!-- The names that "font" takes. -->
    <property name="Fonts" type="as" access="read"/>
    <!-- Every screen that some layer names, in the order of rotation. -->
    <property name="Screens" type="as" access="read"/>
    <!-- How many are showing or queued. -->
    <property name="Notifications" type="i" access="read"/>
    <!-- When the state that this daemon started from had last changed, in microseconds since the machine started
         (CLOCK_BOOTTIME), or 0 if it started afresh. What was drawn later than that has to be drawn again. -->
    <property name="RestoredFrom" type="x" access="read"/>
    <!-- False blanks the panel and darkens the backlight. The picture is kept, and drawing goes on. -->
    <property name="Power" type="b" access="readwrite"/>
    <!-- Swaps dark and light. -->
    <property name="Inverted" type="b" access="readwrite"/>
    <!-- 0 to 100. Without PWM, anything above 0 is on. -->
    <property name="Backlight" type="i" access="readwrite"/>
    <!-- One of Screens, or empty if there are none. -->
    <property name="CurrentScreen" type="s" access="readwrite"/>
    <!-- True stops the rotation of screens. -->
    <property name="ScreensPaused" type="b" access="readwrite"/>
    <!-- The composed picture has changed; at most max_fps times a second. It carries no pixels, since anyone can hear it. -->
    <signal name="FrameChanged"/>
  </interface>

  <!-- On each layer. Only its owner, or root, may draw on it, change it or remove it. -->
  <interface name="org.ks0108d.Layer1">
    <!-- Uncovers what lies beneath. -->
    <method name="Remove"/>
    <!-- Removes the layer when the caller leaves the bus. -->
    <method name="Bind"/>
    <!-- Presses go to this layer while it is the frontmost such layer that shows, and no notification is up.
         That ends when the caller leaves the bus. -->
    <method name="TakeButtons"/>
    <!-- As TakeButtons, for these buttons only. The others keep their usual effect. An empty list gives all up. -->
    <method name="TakeSomeButtons">
      <arg name="buttons" type="as" direction="in"/>
    </method>
    <!-- Ends it sooner. -->
    <method name="ReleaseButtons"/>
    <!-- Whether some program has asked for presses here. -->
    <property name="TakesButtons" type="b" access="read"/>
    <!-- The buttons that it takes. -->
    <property name="TakenButtons" type="as" access="read"/>
    <!-- A press that is for this layer. -->
    <signal name="ButtonPressed">
      <arg name="button" type="s"/>
    </signal>
    <!--
      Gives the display's "Backlight", "Inverted" or "Power" this value for as long as the layer exists, shown or not.
      The newest write wins: a later loan lies over this one, and a write to the display's own property ends it.
    -->
    <method name="Borrow">
      <arg name="setting" type="s" direction="in"/>
      <arg name="value" type="v" direction="in"/>
    </method>
    <!-- Ends the layer's loan of this setting. It is no error if there is none. -->
    <method name="GiveBack">
      <arg name="setting" type="s" direction="in"/>
    </method>
    <!-- The settings that it has on loan. -->
    <property name="Borrowed" type="as" access="read"/>
    <!-- The layer's own picture, whether or not it shows, laid out as the display's. For its owner and root. -->
    <method name="Snapshot">
      <arg name="width" type="i" direction="out"/>
      <arg name="height" type="i" direction="out"/>
      <arg name="rows" type="ay" direction="out"/>
    </method>
    <!-- As given to CreateLayer. -->
    <property name="Name" type="s" access="read"/>
    <!-- The id of the user who made it. -->
    <property name="Owner" type="i" access="read"/>
    <!-- In dots. -->
    <property name="Width" type="i" access="read"/>
    <!-- In dots. -->
    <property name="Height" type="i" access="read"/>
    <!-- Whether it goes when some program leaves the bus. -->
    <property name="Bound" type="b" access="read"/>
    <!-- When it was made, in microseconds since the machine started. -->
    <property name="Created" type="x" access="read"/>
    <!-- Its left edge on the panel. -->
    <property name="X" type="i" access="readwrite"/>
    <!-- Its top edge on the panel. -->
    <property name="Y" type="i" access="readwrite"/>
    <!-- Higher covers lower; among equals, the layer with the larger Created covers. -->
    <property name="Z" type="i" access="readwrite"/>
    <!-- A hidden layer can still be drawn on. -->
    <property name="Visible" type="b" access="readwrite"/>
    <!-- True lets what lies beneath show through dots that are off. -->
    <property name="Transparent" type="b" access="readwrite"/>
    <!-- The screen on which it shows; empty is all of them. -->
    <property name="Screen" type="s" access="readwrite"/>
    <!-- Seconds without drawing until it is removed; 0 is never. -->
    <property name="Timeout" type="i" access="readwrite"/>
    <!-- Screens rotate by this, and then by name. Of a screen's layers, the lowest that is not 0 counts. -->
    <property name="ScreenOrder" type="i" access="readwrite"/>
    <!-- How long its screen shows; 0 is the pin map's interval. Of a screen's layers, the longest counts. -->
    <property name="ScreenSeconds" type="i" access="readwrite"/>
  </interface>

  <!-- On /org/ks0108d/Simulator, and only while the panel is simulated. -->
  <interface name="org.ks0108d.Simulator1">
    <!-- What the simulated panel shows, without rotation. -->
    <method name="Glass">
      <arg name="width" type="i" direction="out"/>
      <arg name="height" type="i" direction="out"/>
      <arg name="rows" type="ay" direction="out"/>
    </method>
    <!-- How often each of the datasheets' rules has been broken; empty if none has. -->
    <method name="BrokenRules">
      <arg name="counts" type="a{st}" direction="out"/>
    </method>
    <!-- The level of a pin, named as in [pins]. -->
    <method name="IsHigh">
      <arg name="pin" type="s" direction="in"/>
      <arg name="high" type="b" direction="out"/>
    </method>
    <!-- Adds a fault, such as "noise" or "open:db2"; "repair" ends them all. -->
    <method name="Inject">
      <arg name="fault" type="s" direction="in"/>
    </method>
    <!-- Makes edges on the buttons' simulated lines. Each move has a key of [buttons], whether that contact closes, and the
         microseconds since the move before. They may reach 60 s ahead. -->
    <method name="MoveContacts">
      <arg name="moves" type="a(sbu)" direction="in"/>
    </method>
  </interface>
</node>
